# Written by pcalab 0.2.0. Run it with the Python that has pcalab
from pathlib import Path
import pcalab
from pcalab import plots
from pcalab.tables import read_table

folder = Path(globals().get("__file__", "analysis.py")).parent
table = read_table(folder / 'data_ponds.csv', encoding='ascii', separator=',', decimal='.', transpose=False, labels=['bank'], header=1, last_line=7, row_names=1, negatives='numbers', totals='keep')
data = table.data
data = data.dropna()
result = pcalab.pca(data, 3, scale=False, ddof=1, method='auto')
print(result)
ax = plots.biplot(result, axes=(1, 2), names=True, around='hull', scaling=2, by=table.labels['bank'])
# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")
