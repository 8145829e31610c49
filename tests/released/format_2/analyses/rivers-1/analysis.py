# Written by pcalab 0.2.0. Run it with a Python in which pcalab is installed
from pathlib import Path
import pcalab.workbench
import pcalab
from pcalab import plots
from pcalab.tables import read_table

folder = Path(globals().get("__file__", "analysis.py")).parent
table = read_table(folder / 'data_rivers.csv')
data = table.data
data = pcalab.workbench.fill_below_limits(table, 0.5)
data = data.fillna(data.mean())
result = pcalab.pca(data, 10, scale=True, ddof=1, method='auto')
print(result)
ax = plots.biplot(result, axes=(1, 2), names=True, scaling=1)
# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")
