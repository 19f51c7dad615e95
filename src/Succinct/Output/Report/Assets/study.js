'use strict';
// The report of gwas: its loci in plain words, its figures and its tables.
const MOST_TOLD = 10;
const LINKED = 0.5;
const traitName = run.isMeasurement ? run.trait : run.databases[0].name;
const locusName = locus => locus.gene || `locus ${locus.row}`;
const rounded = value => Number(value.toPrecision(3)).toLocaleString('en-US', { maximumSignificantDigits: 3 });

function alleleInWords({ change, bestChange }) {
  // Of a mosaic's many differences, those in the protein are the ones worth telling.
  const told = bestChange.split(', ').filter(item => item.includes(':p.')).join(', ');
  const best = told ? `, with ${told} under its best window,` : '';
  return { '': 'One allele', present: 'A stretch that the others lack', absent: 'The loss of a stretch', divergent: `A much-changed allele${best}` }[change]
    ?? `The allele with ${change}`;
}

function holdersInWords({ holders, meanWith, meanWithout }) {
  if (run.isMeasurement) {
    return `${number(holders)} of ${counted(run.documents, 'sample')}. Their mean ${run.trait} is ${rounded(meanWith)}, against ${rounded(meanWithout)}`;
  }
  const positives = Math.round(holders * meanWith), [first, second] = run.databases;
  return `${number(positives)} of ${number(first.documents)} samples of ${first.name}, `
    + `and ${number(holders - positives)} of ${number(second.documents)} of ${second.name}`;
}

function locusInWords(locus) {
  const doubts = [
    locus.origins < 3 && 'With so few origins it may only mark a lineage.',
    locus.r2 >= LINKED && `It has much the same carriers as a better locus (r² ${locus.r2}), and may only travel with that.`,
    locus.support < run.leastSupport && `It rests on only ${counted(locus.support, 'sample')}.`,
  ].filter(Boolean);
  const untold = locus.geneCount - 1 - locus.nextGenes.length;
  const others = locus.geneCount > 1 ? `, with ${locus.nextGenes.join(', ')}${untold > 0 ? ` and ${counted(untold, 'more gene')}` : ''}` : '';
  // GFF3 may list several products, with commas and no spaces between them.
  const [product] = locus.product.split(/,(?=\p{L}{2})/u);
  return html('li', {},
    html('span', { class: 'gene' }, locus.gene || `${placeText(locus)} of ${locus.place.sample}`),
    `${product ? ` (${product})` : ''}${others}. ${alleleInWords(locus)} is in ${holdersInWords(locus)} (p = ${locus.p}). `
      + `It was gained or lost ${locus.origins === 1 ? 'once' : `at least ${number(locus.origins)} times`} in the tree. `,
    html('span', { class: 'doubt' }, doubts.join(' ')));
}

function showFindings() {
  const hasLoci = data.lociCount > 0, isOne = (hasLoci ? data.lociCount : data.passing) === 1;
  const found = hasLoci ? `${number(data.lociCount)} ${isOne ? 'locus' : 'loci'}` : data.passing > 0 ? counted(data.passing, 'test') : 'Nothing';
  byId('version').append(run.version);
  byId('headline').append(`${found} ${isOne || data.passing === 0 ? 'goes' : 'go'} with ${traitName}`);
  byId('findings').append(...data.loci.slice(0, MOST_TOLD).map(locusInWords));
  byId('outcome').append(!hasLoci ? run.outcome : (data.lociCount > MOST_TOLD ? 'The others are in the table below. ' : '')
    + 'A locus is a place that goes with the trait once relatedness is allowed for. Only an experiment shows that it is a cause.');
  if (keepPanel('caveats-panel', data.caveats.length > 0)) {
    byId('caveats').append(...data.caveats.map(caveat => html('li', {}, caveat)));
  }
}

function showStudy() {
  byId('facts').append(...factList([
    ['Samples', number(run.documents)],
    ...run.isMeasurement ? [] : run.databases.map(group => [group.name, number(group.documents)]),
    ['Model', run.model],
    ['Tests', `${number(run.tests)}, from windows of ${counted(run.window, unit)}`],
    ['Limit on p', run.limit],
    ['Tests that pass', number(data.passing)],
    ...run.tests === 0 ? [] : [['Heritability', run.heritability.toFixed(2)], ['Inflation (λ)', run.inflation.toFixed(2)]],
  ]));
  byId('notes').append(...run.notes.map(note => html('li', {}, note)));
  if (keepPanel('quantiles-panel', run.tests > 0)) {
    charts.push(() => drawQuantiles(data.quantiles, run.threshold));
  }
}

function showTables() {
  const shownOf = (shown, all) => shown < all ? `The best ${number(shown)} of ${number(all)}. The other formats have them all. ` : '';
  const figures = [
    ...run.isMeasurement ? [numberColumn('carriers', row => row.carriers)]
      : run.databases.map((group, i) => numberColumn(group.name, row => row.frequencies[i])),
    numberColumn('beta', row => row.beta), numberColumn('p', row => row.p),
  ];
  if (keepPanel('loci-panel', data.loci.length > 0)) {
    byId('loci-note').append(shownOf(data.loci.length, data.lociCount)
      + 'The figures are those of the best window\'s carriers. The change is that of the allele which goes with the trait, even where beta is negative. '
      + (data.loci.some(locus => locus.changeCaveat) ? '† The other samples have several alleles here. Point at the change for the counts. ' : '')
      + EXTRACT_NOTE);
    smallTable('loci', data.loci, [
      numberColumn('locus', locus => locus.row), geneColumn, { ...textColumn('change', locus => locus.change, 'prose'), caveat: locus => locus.changeCaveat },
      ...figures, numberColumn('r²', locus => locus.r2), ...placeColumns]);
  }
  if (keepPanel('tests-panel', data.tests.length > 0)) {
    byId('tests-note').append(shownOf(data.tests.length, data.passing) + 'Each is a set of carriers, with the first of its windows in the alphabet.');
    smallTable('tests', data.tests, [textColumn('window', test => test.window, 'place'), numberColumn('windows', test => test.windows), ...figures]);
  }
}

showFindings();
showStudy();
showTables();
