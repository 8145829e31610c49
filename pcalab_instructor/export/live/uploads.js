// Takes the files that the learner chooses or drops, and asks which of two copies of a notebook to continue with.
import { makeDialog } from "./dialog.js";
import { uploadData, uploadNotebook } from "./files.js";

const question = makeDialog("pcalab-question");

function askWhichCopy(path) {
  const answer = new Promise((resolve) => {
    question.element.oncancel = () => resolve(null);
    question.show({
      title: `Which copy of ${path} do you want to continue with?`,
      text: "This browser already has work in this notebook, and the file that you chose is different. " +
        "The copy that you pick gets the notebook's name, so links open that copy. " +
        "The other copy is kept in My files, under another name. The two copies are not combined.",
      buttons: [
        ["The uploaded copy", () => resolve("uploaded")],
        ["The copy in this browser", () => resolve("stored")],
        ["Cancel", () => resolve(null)],
      ],
    });
  });
  return answer.finally(() => question.element.close());
}

function aboutCopies({ path, choice, copy }) {
  if (choice === "uploaded") return `${path} is now the uploaded copy. The earlier copy is in My files, as ${copy}.`;
  return `${path} is unchanged. The uploaded copy is in My files, as ${copy}.`;
}

// Returns the paths at which files were stored, and what to tell the learner. One bad file does not stop the others.
export async function uploadAll(contents, storage, files, storeDraftsOf) {
  const [paths, messages] = [[], []];
  for (const file of files) {
    try {
      if (/\.ipynb$/i.test(file.name)) {
        const upload = await uploadNotebook(storage, file, storeDraftsOf, askWhichCopy);
        if (upload) paths.push(upload.path);
        if (upload?.copy) messages.push(aboutCopies(upload));
      } else {
        const path = await uploadData(contents, file);
        if (!path) continue;
        paths.push(path);
        messages.push(`${path} is now beside the lessons, where your code can read it.`);
      }
    } catch (error) {
      messages.push(error.message || `${file.name} could not be stored.`);
    }
  }
  return { paths, message: messages.join(" ") };
}

// JupyterLab's own upload would overwrite work. page.css hides its button, and this takes the dropped files.
export function onFilesDropped(take) {
  function onDrop(event) {
    if (!event.dataTransfer.files.length || !event.target.closest(".jp-DirListing")) return;
    event.preventDefault();
    event.stopPropagation();
    take([...event.dataTransfer.files]);
  }
  addEventListener("drop", onDrop, { capture: true });
}
