'use strict';
// The heading of a report of patterns or regions.
const noun = run.hasRegions ? 'region' : 'pattern';
const idOf = ({ row }) => `${noun[0]}${row}`;

function showHeading() {
  const kind = run.selection === 'all' ? noun : `${run.selection} pattern`;
  const strands = run.bothStrands ? 'both strands' : 'forward strand';
  const letters = { Dna: `DNA, ${strands}`, Protein: 'protein', Text: 'text', Characters: 'text by characters', Words: 'text by words' }[run.alphabet];
  const unlisted = run.databaseCount - run.databases.length;
  const facts = [
    ...run.databases.map(database => [database.name, counted(database.documents, 'document')]),
    ...unlisted > 0 ? [['Not listed', counted(unlisted, 'more database')]] : [],
    ['Input', `${counted(run.records, 'record')} in ${counted(run.files, 'file')}`],
    ['Indexed', `${counted(run.symbols, 'symbol')} of ${letters}`],
    ...run.hasRegions ? [] : [['Lengths allowed', number(run.minLength) + (run.maxLength === null ? ' or more' : ` to ${number(run.maxLength)}`)]],
  ];
  byId('version').append(run.version);
  byId('headline').append((data.count === run.top ? 'The best ' : '') + counted(data.count, kind));
  byId('thresholds').append(run.thresholds + (data.count === 0 ? `. To find some, ${run.advice}.` : ''));
  byId('facts').append(...factList(facts));
  byId('notes').append(...run.notes.map(note => html('li', {}, note)));
  byId('warning').textContent = run.warning;
  byId('results').hidden = data.count === 0;
}

showHeading();
