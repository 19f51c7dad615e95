'use strict';
// What the report leads with: the regions, or else the genes and the places where patterns gather.
// The best rows of genes and clusters lack any score that another script has added to the table.
const bestColumns = [
  textColumn('best', row => idOf(row.best)),
  ...figureColumns.map(column => ({ ...column, text: row => column.text(row.best) })).slice(0, 1 + run.databases.length + ([...data.genes, ...data.clusters][0]?.best.scores.length ?? 0)),
];

if (keepPanel('genes-panel', data.genes.length > 0 && !run.hasRegions)) {
  byId('genes-note').append(`${data.geneCount > data.genes.length ? `The best ${number(data.genes.length)} of ` : ''}${counted(data.geneCount, 'gene')}, each with its best pattern.`
    + (data.withoutGene > 0 ? ` No annotated gene is in ${counted(data.withoutGene, 'pattern')} of the ${number(data.count)}.` : ''));
  smallTable('genes', data.genes, [
    textColumn('gene', gene => gene.name, 'gene'), textColumn('product', gene => gene.product, 'prose'), numberColumn('patterns', gene => gene.count), ...bestColumns]);
}

if (keepPanel('clusters-panel', data.clusters.length > 0)) {
  byId('clusters-note').append(`Stretches of ${data.clusters[0].place.sample} where the best patterns lie close together, best first. `
    + `A pattern may differ from the other samples by a single ${unit}; succinct markers finds the regions that they lack. ${EXTRACT_NOTE}`);
  smallTable('clusters', data.clusters, [
    ...data.clusters.some(cluster => cluster.genes) ? [geneColumn] : [], ...placeColumns,
    numberColumn(`${unit}s covered`, cluster => cluster.covered), numberColumn('patterns', cluster => cluster.count),
    ...bestColumns.filter(column => column.name !== 'length')]);
}

if (run.hasRegions && data.count > 0) {
  byId('answer').prepend(byId('table-panel'));
}

// Other scripts may have put their panels under the heading, but the answer comes first.
document.querySelector('header').after(byId('answer'));
