# Written by pcalab 0.2.0. Run it with a Python in which pcalab is installed
from pathlib import Path
import pcalab
from pcalab import plots
from pcalab.tables import add_information, read_table

folder = Path(globals().get("__file__", "analysis.py")).parent
table = read_table(folder / 'data_ponds.csv', missing=['-9'])
table = add_information(table, folder / 'samples_banks.csv', sheet=None)
data = table.data
data = data.dropna()
result = pcalab.pca(data, 3, scale=False, ddof=0, method='auto')
print(result)
ax = plots.scores(result, axes=(1, 2), around='hull', by=table.labels['bank'])
# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")
