'use strict';
// The columns and cells of every table.
const SHOWN_LETTERS = run.alphabet === 'Dna' ? 16 : 40;
const EXTRACT_NOTE = 'Places are as succinct extract INDEX PLACE --document SAMPLE takes them.';
const placeText = ({ place, length }) => place ? `${place.record}:${place.start}-${place.start + length - 1}` : '';
const compareText = (first, second) => first < second ? -1 : first > second ? 1 : 0;
const textColumn = (name, text, kind = '', value = text) => ({ name, text, kind, compare: (a, b) => compareText(value(a), value(b)) });
const numberColumn = (name, text, value = text) => textColumn(name, text, 'number', value);

// A cell that is cut short has the whole as its tooltip, but for a sequence, which has its button.
function cellOf(column, row) {
  const text = String(column.text(row)), most = { letters: SHOWN_LETTERS, gene: 26, prose: 36 }[column.kind] ?? 80;
  const caveat = column.caveat?.(row), title = [text.length > most && column.kind !== 'letters' ? text : '', caveat].filter(Boolean).join('\n');
  return html('td', { class: column.kind, ...title ? { title } : {} }, clipped(text, most) + (caveat ? ' †' : ''));
}

const geneColumn = textColumn('genes', row => row.genes, 'gene');
const placeColumns = [
  textColumn('sample', row => row.place?.sample ?? '', 'place'),
  {
    ...textColumn('place', placeText, 'place'),
    compare: (a, b) => compareText(a.place?.record ?? '', b.place?.record ?? '') || (a.place?.start ?? 0) - (b.place?.start ?? 0),
  },
];

function smallTable(id, rows, columns) {
  const head = html('tr', {}, ...columns.map(column => html('th', { scope: 'col', class: column.kind === 'number' ? 'number' : '' }, column.name)));
  const body = rows.map(row => html('tr', {}, ...columns.map(column => cellOf(column, row))));
  byId(id).append(html('table', {}, html('thead', {}, head), html('tbody', {}, ...body)));
}
