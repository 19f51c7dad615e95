'use strict';
// The helpers that all parts share. Users' text goes into text nodes only.
const data = JSON.parse(document.getElementById('data').textContent);
const run = data.run;
const unit = { Dna: 'base', Protein: 'residue', Text: 'byte', Characters: 'character', Words: 'word' }[run.alphabet];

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

const factList = facts => facts.map(([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, value)));
