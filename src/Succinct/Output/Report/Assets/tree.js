'use strict';
// The tree of the samples, with the trait and the best loci under it, so that one sees whether an allele arose once or many times.
const TREE_HEIGHT = 130, TREE_ROW = 20;
const lociInTree = data.loci.filter(locus => locus.runs);

// Each clade is a bracket over its two halves. Heights are drawn by their square root, which spreads out the close relatives.
function branches(x) {
  const { clades } = data.tree, highest = largest(clades.map(clade => clade[3])) || 1, tops = new Map();
  const topOf = (first, end) => tops.get(`${first} ${end}`) ?? [x((first + end) / 2), TREE_HEIGHT];
  return clades.map(([first, middle, end, height]) => {
    const [left, right] = [topOf(first, middle), topOf(middle, end)], y = TREE_HEIGHT - Math.sqrt(height / highest) * (TREE_HEIGHT - 2);
    tops.set(`${first} ${end}`, [(left[0] + right[0]) / 2, y]);
    return `M${left.join(' ')}V${y}H${right[0]}V${right[1]}`;
  }).join('');
}

function drawTree() {
  const { names, values } = data.tree, width = byId('tree').clientWidth;
  const titles = [traitName, ...lociInTree.map(locus => locus.gene ? `${locus.row}. ${locus.gene}` : locusName(locus))];
  const left = Math.min(width / 3, largest(titles.map(title => widthOf(title))) + 10), x = place => left + place / names.length * (width - left);
  const top = row => TREE_HEIGHT + 4 + row * TREE_ROW;
  const named = (first, end) => end - first === 1 ? names[first] : `${number(end - first)} samples from ${names[first]} to ${names[end - 1]}`;
  const bar = (row, first, end, look, tip) => box(x(first), top(row), x(end) - x(first), TREE_ROW - 3, look, tip);
  const lowest = values.reduce((least, value) => Math.min(least, value)), spread = largest(values.map(value => value - lowest));
  const parts = [
    svg('path', { d: branches(x), class: 'branches' }),
    ...titles.flatMap((title, row) =>
      [label(left - 6, top(row) + 13, fitted(title, left - 8), 'end', { class: 'name' }), bar(row, 0, names.length, { class: 'ground' })]),
  ];
  stretches(values, (first, end) => parts.push(bar(0, first, end, { class: 'hot', 'fill-opacity': (values[first] - lowest) / spread },
    `${named(first, end)}: ${run.isMeasurement ? rounded(values[first]) : run.databases[1 - values[first]].name}`)));
  lociInTree.forEach(({ runs }, i) => {
    for (let start = 0; start < runs.length; start += 2) {
      parts.push(bar(i + 1, runs[start], runs[start + 1], { class: 'mark' }, named(runs[start], runs[start + 1])));
    }
  });
  draw('tree', width, top(titles.length), `The tree of the samples, with ${traitName} and the loci`, parts);
}

if (keepPanel('tree-panel', run.tests > 0)) {
  byId('tree-note').append(`Each sample is a column. Orange is ${run.isMeasurement ? `a high ${traitName}` : traitName}. `
    + (lociInTree.length > 0 ? 'Blue is the allele of a locus that goes with it. Many separate blocks are many origins, and one block may be only a lineage. '
      : '')
    + 'The tree joins samples by average linkage over the tests, and is not a phylogeny. Point at a block for its samples.');
  charts.push(drawTree);
}
