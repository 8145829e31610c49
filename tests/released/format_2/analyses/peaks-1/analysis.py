# Written by pcalab 0.2.0. Run it with a Python in which pcalab is installed
from pathlib import Path
import pcalab
from pcalab import plots
from pcalab.tables import read_table

folder = Path(globals().get("__file__", "analysis.py")).parent
table = read_table(folder / 'data_peaks.csv', transpose=True)
data = table.data
data = pcalab.hellinger(data)
result = pcalab.pca(data, 5, scale=False, ddof=1, method='auto')
print(result)
ax = plots.biplot(result, axes=(1, 2), names=True, scaling=1)
# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")
