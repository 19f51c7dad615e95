'use strict';
// The presence map, and the samples that disagree with their label.
const presenceName = row => (row.genes ? `${clipped(row.genes, 16)} ` : '') + idOf(row) + (row.rows > 1 ? ` +${number(row.rows - 1)}` : '');

function cellKind(row, column) {
  const isFavoured = row.favoured !== null && data.samples[column].database === run.databases[row.favoured].name;
  const digit = row.cells[column];
  return digit === '0' ? (isFavoured ? 'lacking' : 'ground') : row.favoured !== null && !isFavoured ? 'hot' : digit === '1' ? 'mark' : 'twice';
}

function drawPresence() {
  const ROW = data.presence.length > 12 ? 13 : 18, TOP = 24, LEFT = 10 + largest(data.presence.map(row => widthOf(presenceName(row), '10px')));
  const samples = data.samples, width = byId('presence').clientWidth;
  const cell = (width - LEFT) / samples.length, gap = cell >= 6 ? 1 : 0;
  const x = column => LEFT + column * cell, bottom = TOP + data.presence.length * ROW;
  const nameWidth = largest(samples.map(sample => widthOf(clipped(sample.name, 24)))) + 2;
  const isLevel = nameWidth < cell, isNamed = cell >= 15;
  const parts = [];
  data.presence.forEach((row, i) => {
    parts.push(label(LEFT - 5, TOP + (i + 0.5) * ROW + 3, presenceName(row), 'end', { class: 'small' }));
    stretches(samples.map((_, column) => gap ? column : cellKind(row, column) + row.cells[column]), (first, end) => {
      const names = end - first === 1 ? samples[first].name : `${number(end - first)} samples from ${samples[first].name} to ${samples[end - 1].name}`;
      const times = ['absent from', 'once in', 'more than once in'][row.cells[first]];
      parts.push(box(x(first), TOP + i * ROW, (end - first) * cell - gap, ROW - 1, { class: cellKind(row, first) }, `${idOf(row)} is ${times} ${names}`));
    });
  });
  stretches(samples.map(sample => sample.database), (first, end) => {
    parts.push(box(x(first), TOP - 6, Math.max(1, (end - first) * cell - 3), 3, { fill: 'currentColor' }, samples[first].database));
    parts.push(label(x(first), TOP - 11, fitted(samples[first].database, (end - first) * cell - 4), 'start', { class: 'name' }));
  });
  (isNamed ? samples : []).forEach((sample, column) => parts.push(isLevel
    ? label(x(column + 0.5), bottom + 14, clipped(sample.name, 24))
    : label(0, 0, clipped(sample.name, 24), 'end', { transform: `translate(${x(column + 0.5) + 4} ${bottom + 4}) rotate(-90)` })));
  draw('presence', width, bottom + (!isNamed ? 0 : isLevel ? 20 : nameWidth + 12), `Presence of the best ${noun}s in each sample`, parts);
}

function dissent(row) {
  const listed = ({ count, names }) => names.join(', ') + (count > names.length ? ` and ${number(count - names.length)} more` : '');
  const sentences = [[row.lacking, 'Absent from', row.favoured], [row.holding, 'Present in', 1 - row.favoured]].filter(([samples]) => samples.count > 0)
    .map(([samples, opening, database]) => `${opening} ${counted(samples.count, 'sample')} of ${run.databases[database].name}`
      + (samples.names.length > 0 ? `: ${listed(samples)}.` : '.'));
  return html('li', {}, html('span', { class: 'gene' }, `${presenceName(row)}. `), sentences.join(' ') || 'Every sample agrees with its label.');
}

// A map in which every sample has everything shows nothing.
if (keepPanel('presence-panel', data.presence.some(row => row.cells.includes('0')))) {
  const joined = data.presence.reduce((sum, row) => sum + row.rows, 0), contrasting = data.presence.filter(row => row.favoured !== null);
  const hasDissent = contrasting.some(row => row.lacking.count + row.holding.count > 0);
  byId('presence-note').textContent = `${counted(joined, noun)}, best first. Those in the same samples share a row, and + counts the others. `
    + (run.hasRegions ? 'A region is present where its typical window is. ' : '') + 'Blue is present, dark blue more than once, and grey absent.'
    + (hasDissent ? ' Orange disagrees with the label: strong where it is present, pale where it is absent.' : '')
    + (data.samples.length < run.documents ? ` Shows ${number(data.samples.length)} of the ${number(run.documents)} samples` : '')
    + (run.isStreamed ? ': the negatives were streamed, and only counted.' : data.samples.length < run.documents ? ', evenly spaced.' : '');
  byId('dissenters').append(...contrasting.slice(0, 3).map(dissent));
  charts.push(drawPresence);
}
