'use strict';
// The table to sort, search and copy from.
const wholeText = pattern => pattern.text + (pattern.isCut ? '…' : '');
const figureColumns = [
  numberColumn('length', pattern => pattern.length),
  ...run.databases.map((database, i) => numberColumn(database.name, pattern => pattern.frequencies[i])),
  ...run.scores.map((name, i) => numberColumn(name, pattern => pattern.scores[i], pattern => Number(pattern.scores[i].replace('inf', 'Infinity')))),
];
const idColumn = textColumn('id', idOf, '', pattern => pattern.row);
const geneColumns = data.patterns.some(pattern => pattern.genes) ? [geneColumn] : [];
const hasCaveats = data.patterns.some(row => row.changeCaveat);
const changeColumns = !data.patterns.some(row => row.change) ? []
  : [{ ...textColumn('change', row => row.change, 'prose'), caveat: row => row.changeCaveat }];
const columns = run.hasRegions
  ? [idColumn, ...geneColumns, ...changeColumns, ...placeColumns, ...figureColumns, textColumn('sequence', wholeText, 'letters')]
  : [
    numberColumn('rank', pattern => pattern.rank), idColumn, textColumn('pattern', wholeText, 'letters'), ...figureColumns, ...geneColumns, ...placeColumns,
    ...run.bothStrands ? [textColumn('strand', ({ place }) => !place ? '' : place.isReverse ? 'reverse' : 'forward')] : [],
  ];

let order = { column: columns[0], direction: 1 };
let shown = [];

async function copy(text, what) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Browsers withhold the clipboard interface from pages that are served without TLS.
    const area = document.body.appendChild(html('textarea', { style: 'position: fixed; opacity: 0' }, text));
    area.select();
    what = document.execCommand('copy') ? what : 'nothing: the browser refused';
    area.remove();
  }
  byId('status').textContent = `Copied ${what}.`;
}

function copyPatterns(patterns, text) {
  const cut = patterns.filter(pattern => pattern.isCut).length;
  return copy(text, counted(patterns.length, noun) + (cut > 0 ? `, ${number(cut)} of them cut short` : ''));
}

// A spreadsheet would run a cell that starts like a formula.
const cellText = value => String(value).replace(/^[=+\-@]|"/g, sign => `\\x${sign.charCodeAt(0).toString(16)}`);
const asTsv = () => [columns.map(column => column.name), ...shown.map(pattern => columns.map(column => column.text(pattern)))]
  .map(cells => cells.map(cellText).join('\t') + '\n').join('');
const asFasta = () => shown.map(pattern => `>${idOf(pattern)} length=${pattern.length}\n${wholeText(pattern).replace(/^>/, '\\x3e')}\n`).join('');

function makeRow(pattern) {
  const button = html('button', { type: 'button', 'aria-label': `Copy ${idOf(pattern)}` }, 'Copy');
  button.addEventListener('click', () => copyPatterns([pattern], wholeText(pattern)));
  const cells = columns.map(column => cellOf(column, pattern));
  return html('tr', {}, ...cells, html('td', {}, button));
}

// A primer may match either strand, and the table has only the smaller one.
function searchTerms(query) {
  const isDna = run.bothStrands && /^[acgt]+$/.test(query);
  return isDna ? [query, [...query].reverse().map(letter => 'tgca'['acgt'.indexOf(letter)]).join('')] : [query];
}

function showRows() {
  const query = byId('search').value.trim().toLowerCase(), terms = searchTerms(query);
  shown = data.patterns.filter(pattern => query === idOf(pattern) || terms.some(term => pattern.searched.includes(term)))
    .sort((a, b) => order.direction * order.column.compare(a, b));
  byId('rows').replaceChildren(...shown.map(pattern => pattern.element));
  byId('status').textContent = `${number(shown.length)} of ${counted(data.patterns.length, 'row')}`;
  columns.forEach(column => column.element.setAttribute('aria-sort', column !== order.column ? 'none' : order.direction > 0 ? 'ascending' : 'descending'));
}

function describeTable() {
  const leftOut = data.count - data.patterns.length, cut = data.patterns.filter(pattern => pattern.isCut).length;
  return (leftOut > 0 ? `The best ${number(data.patterns.length)} of ${number(data.count)}; ${number(leftOut)} are left out. ` : `Every ${noun}, best first. `)
    + (run.hasRegions ? `A specific ${unit} lies only under passing windows: a lone substitution has one, and an added gene nearly its length. ` : 'Each has one of its places. ')
    + (changeColumns.length > 0 ? 'The change is what the positives have in place of the negatives\' allele. ' : '')
    + (hasCaveats ? '† The negatives have several alleles here, and the commonest is taken. Point at the change for the counts. ' : '')
    + `${EXTRACT_NOTE} `
    + (cut > 0 ? `Only the start is kept of ${counted(cut, `long ${noun}`)}. ` : '')
    + (run.databaseCount > run.databases.length ? `Only the first ${run.databases.length} databases have a column. ` : '')
    + (leftOut + cut > 0 ? 'The other formats have everything, under the same ids. ' : '')
    + `Click a heading to sort.${run.bothStrands ? ' The search looks at both strands.' : ''}`;
}

data.patterns.forEach((pattern, i) => {
  pattern.rank = i + 1;
  pattern.searched = `${pattern.text}\n${pattern.genes}\n${pattern.change}\n${pattern.place?.sample ?? ''}\n${placeText(pattern)}`.toLowerCase();
  pattern.element = makeRow(pattern);
});
for (const column of columns) {
  const button = html('button', { type: 'button' }, column.name);
  button.addEventListener('click', () => {
    order = { column, direction: order.column === column ? -order.direction : 1 };
    showRows();
  });
  column.element = html('th', { scope: 'col', class: column.kind === 'number' ? 'number' : '' }, button);
}
byId('columns').append(...columns.map(column => column.element), html('th', { 'aria-label': 'Copy' }));
byId('search').addEventListener('input', showRows);
byId('copy-tsv').addEventListener('click', () => copyPatterns(shown, asTsv()));
byId('copy-fasta').addEventListener('click', () => copyPatterns(shown, asFasta()));
byId('table-title').append(run.hasRegions ? 'Regions' : 'Patterns');
byId('table-note').append(describeTable());
showRows();
