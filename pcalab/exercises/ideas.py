"""The questions on ideas in lesson 12. Each wrong letter is a common belief."""

from pcalab.exercises.machinery.answers import Choice
from pcalab.exercises.machinery.feedback import Exercise

EXERCISES = {
    "uncentered": Exercise(
        Choice(
            "b",
            {
                "a": "Without centering, distances are measured from zero. Which is larger here: the distance to "
                "the cloud, or the cloud's own length?",
                "c": "Squares of raw counts near 100 hardly notice a spread of 10. What do all the samples have in"
                " common?",
            },
        ),
        ["Picture the cloud, and the origin far away from it."],
        "Seen from a distant origin, all the samples lie in one direction, and the first axis points there. Try "
        "`moving_cloud` in lesson 01.",
    ),
    "two_programs": Exercise(
        Choice(
            "c",
            {
                "a": "A bug would hardly change both eigenvalues by the very same factor. What is 45 / 50?",
                "b": "Two standardized variables have eigenvalues that add up to 2.",
                "d": "Other axes would share out the same total. These totals are 60 and 54.",
            },
        ),
        ["Divide each of the second program's numbers by the first's."],
        "The factor is 9/10, which is (n − 1)/n. The axes, shares and scores are the same.",
    ),
    "what_lambda_is": Exercise(
        Choice(
            "a",
            {
                "b": "We scale every eigenvector to length 1. It gives a direction, and no size.",
                "c": "The quadrats' scores run from −15 to 15. An eigenvalue is in squared units, and uses every "
                "sample.",
                "d": "Turn the line in lesson 03 to 37°, and read the number beside it.",
            },
        ),
        ["In lesson 03 you turned a line, and a curve peaked at 125."],
        "The quadrats' scores are −15, −5, 0, 5 and 15. Their squares add up to 500, and 500 / 4 = 125.",
    ),
    "mirror_image": Exercise(
        Choice(
            "b",
            {
                "a": "PCA knows nothing of lushness. If Cu = λu, what is C times −u?",
                "c": "Compare the distances between the points in the two maps. Has any changed?",
            },
        ),
        ["An eigenvector gives a line. Does a line have a front and a back?"],
        "−u is as good an eigenvector as u. With weights (−0.8, −0.6), PC1 measures bareness in place of lushness.",
    ),
    "axes_of_a_wide_table": Exercise(
        Choice(
            "c",
            {
                "a": "C is 30 × 30 and has 30 eigenvalues, but most are zero. How many directions do two points "
                "span? Three?",
                "b": "Nearly. Two points span only a line, and three only a plane.",
                "d": "We often draw two, but a fourth point need not lie in the plane of the other three.",
            },
        ),
        ["Give the glass box two samples of four variables, and then three."],
        "The centered rows add up to zero, so the last follows from the others: there are at most min(n − 1, p) axes.",
    ),
    "pc1_or_regression": Exercise(
        Choice(
            "a",
            {
                "b": "They agree only when the points lie in a perfect row. In which direction does each measure "
                "its misses?",
                "c": "Regression predicts the second column from the first. After the swap it predicts the other one.",
            },
        ),
        ["One of the two treats both variables alike."],
        "PC1 measures misses at a right angle, which favours neither variable. Regression measures them along one"
        " variable only.",
    ),
    "what_pc1_keeps": Exercise(
        Choice(
            "b",
            {
                "a": "PCA picks no column. Work out one score by hand, and see which counts go into it.",
                "c": "Weights are not percentages. They are a direction: 0.8 across for every 0.6 up.",
            },
        ),
        ["Click a score in a glass box."],
        "Each score is 0.8 times the centered daisies plus 0.6 times the centered clover. You would still have to"
        " count both.",
    ),
    "whether_to_standardize": Exercise(
        Choice(
            "a",
            {
                "b": "Turn grams into kilograms, and that column's variance falls a millionfold. Which column "
                "leads PC1 then?",
                "c": "Think of a spectrum in which some wavelengths hold only faint noise. What does standardizing"
                " do to them?",
            },
        ),
        ["After standardizing, every column has a variance of 1."],
        "Without it the units decide, and with it every column counts equally, whether it deserves to or not.",
    ),
    "horseshoe_and_arrows": Exercise(
        Choice(
            "c",
            {
                "a": "Species that each peak at their own height make a horseshoe out of one gradient.",
                "b": "The plot shows two axes. The arrows may part on PC3, above all if they are short.",
            },
        ),
        ["What does a flat picture leave out? And how do the two ends of a long gradient resemble each other?"],
        "A single gradient can bend into a horseshoe, and arrows can part on a later axis. Check both against the"
        " table.",
    ),
    "real_axes": Exercise(
        Choice(
            "c",
            {
                "a": "The eigenvalues of a standardized table average 1, so even in pure noise some lie above it.",
                "b": "PC1 follows the greatest spread, and was never told the groups. Picture two long clouds side"
                " by side.",
            },
        ),
        ["What would a table of random numbers give?"],
        "Compare the eigenvalue with those of shuffled tables, and look for the groups on the other axes too.",
    ),
}
