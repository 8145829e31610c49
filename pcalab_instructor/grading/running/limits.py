"""What one submission may use."""

from dataclasses import dataclass

from pcalab_instructor.grading.running.messages import Stop

MB = 1_000_000


@dataclass(frozen=True)
class Limits:
    cell_seconds: float = 30
    memory_mb: int = 2000
    output_mb: int = 5  # For each cell.
    files_mb: int = 200

    @property
    def notebook_seconds(self) -> float:
        return max(60, 10 * self.cell_seconds)

    def explain(self, stop: Stop) -> str:
        """Say why a cell was stopped, in words for the student."""
        return {
            "time limit": f"Stopped after {self.cell_seconds:g} seconds. The code is too slow, or a loop never ends.",
            "memory limit": f"Stopped for using more than {self.memory_mb} MB of memory.",
            "output limit": f"Stopped for printing more than {self.output_mb} MB.",
            "file limit": f"Stopped for writing more than {self.files_mb} MB of files.",
            "crashed": "Python itself quit or crashed here.",
            "out of time": f"Not run: the notebook had used up its {self.notebook_seconds:g} seconds.",
        }[stop]
