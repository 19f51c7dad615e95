'use strict';
// The helpers that all parts share, and the heading. Users' text goes into text nodes only.
const data = JSON.parse(document.getElementById('data').textContent);
const run = data.run;
const unit = { Dna: 'base', Protein: 'residue', Text: 'byte', Characters: 'character', Words: 'word' }[run.alphabet];
const noun = run.hasRegions ? 'region' : 'pattern';
const idOf = ({ row }) => `${noun[0]}${row}`;

const byId = id => document.getElementById(id);
const number = value => value.toLocaleString('en-US');
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
const clipped = (text, most) => text.length > most ? text.slice(0, Math.max(0, most - 1)) + '…' : text;

function filled(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  children.forEach(child => node.append(child));
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

// A panel with nothing to show is taken out of the page.
function keepPanel(id, hasContent) {
  if (!hasContent) {
    byId(id).remove();
  }
  return hasContent;
}

function showHeading() {
  const kind = run.selection === 'all' ? noun : `${run.selection} pattern`;
  const letters = { Dna: run.bothStrands ? 'DNA, both strands' : 'DNA, forward strand', Protein: 'protein', Text: 'text', Characters: 'text by characters', Words: 'text by words' }[run.alphabet];
  const unlisted = run.databaseCount - run.databases.length;
  const facts = [
    ...run.databases.map(database => [database.name, counted(database.documents, 'document')]),
    ...unlisted > 0 ? [['Not listed', counted(unlisted, 'more database')]] : [],
    ['Input', `${counted(run.records, 'record')} in ${counted(run.files, 'file')}`],
    ['Indexed', `${counted(run.symbols, 'symbol')} of ${letters}`],
    ...run.hasRegions ? [] : [['Lengths allowed', run.maxLength === null ? `${number(run.minLength)} or more` : `${number(run.minLength)} to ${number(run.maxLength)}`]],
  ];
  byId('version').append(run.version);
  byId('headline').append((data.count === run.top ? 'The best ' : '') + counted(data.count, kind));
  byId('thresholds').append(run.thresholds + (data.count === 0 ? `. To find some, ${run.advice}.` : ''));
  byId('facts').append(...facts.map(([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, value))));
  byId('notes').append(...run.notes.map(note => html('li', {}, note)));
  byId('warning').textContent = run.warning;
  byId('results').hidden = data.count === 0;
}

showHeading();
