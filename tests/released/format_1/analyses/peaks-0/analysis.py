import pcalab
from pcalab import plots
from pcalab.tables import read_table

table = read_table('data_peaks.csv', transpose=True)
data = table.data
result = pcalab.pca(data, 7, scale=False, ddof=1, method='auto')
print(result)
ax = plots.biplot(result, (1, 2), scaling=1, names=True)
# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")
