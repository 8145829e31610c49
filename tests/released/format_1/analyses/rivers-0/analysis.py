import pcalab.workbench
import pcalab
from pcalab import plots
from pcalab.tables import read_table

table = read_table('data_rivers.csv')
data = table.data
data = pcalab.workbench.fill_below_limits(table, 0.5)
data = data.dropna()
result = pcalab.pca(data, 10, scale=False, ddof=1, method='auto')
print(result)
ax = plots.biplot(result, (1, 2), scaling=1, names=True)
# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")
