'use strict';
// The score by position along a reference, with names at the peaks.
const rangeText = (record, start, length) => `${record}:${start}-${start + length - 1}`;

function drawTrack(track, id) {
  const LEFT = 58, TOP = 22, BOTTOM = 190, width = byId(id).clientWidth, right = width - 6;
  const highest = largest(track.points.map(point => point.height ?? 0)) || 1, hasInfinite = track.points.some(point => point.height === null);
  const x = position => LEFT + position / track.length * (right - LEFT);
  const level = height => BOTTOM - (height === null ? 1 : height / highest * (hasInfinite ? 0.85 : 1)) * (BOTTOM - TOP), y = point => level(point.height);
  const placeOf = point => rangeText(point.record, point.start, point.length);
  const hasGenes = track.points.some(point => point.genes), middle = (TOP + BOTTOM) / 2;
  const nameOf = point => hasGenes ? point.genes : track.points.indexOf(point) < 3 ? idOf(point) : '';
  draw(id, width, BOTTOM + 36, `${track.axis} along ${track.name}`, [
    ...recordAxis(track, x, TOP - 20, BOTTOM),
    ...[...ticks(highest, 4), ...hasInfinite ? [null] : []].flatMap(tick => [
      svg('line', { x1: LEFT, x2: right, y1: level(tick), y2: level(tick), class: 'rule' }), label(LEFT - 6, level(tick) + 4, tick === null ? '∞' : compact(tick), 'end')]),
    label(12, middle, track.axis, 'middle', { class: 'name', transform: `rotate(-90 12 ${middle})` }),
    ...track.points.toReversed().map(point => svg('circle', { cx: x(point.at), cy: y(point), r: track.points.length > 100 ? 2.5 : 4, class: 'mark', opacity: 0.8 },
      svg('title', {}, [point.genes, `${track.name} ${placeOf(point)}`, `${idOf(point)}: ${track.axis} ${point.height ?? 'inf'}`].filter(Boolean).join('\n')))),
    ...peakLabels(track.points.map(point => ({ name: nameOf(point), x: x(point.at), y: y(point) })), LEFT, right),
  ]);
}

function trackNote(track) {
  const records = track.recordCount > 1 ? ` Its ${number(track.recordCount)} records lie side by side, in the order of the file.` : '';
  return (track.isOfGenes ? `Each point is a gene, at the height of its best ${noun}. What lies between genes, or is not in this genome, is not drawn.`
    : `Each point is the best ${noun} at its place, of the best ${number(data.located)}. --reference chooses another sample.`)
    + records + ' Hover over a point for its place.'
    + (!track.isOfGenes && data.unlocated > 0 ? ` Left out here and in the presence map for occurring too often: ${counted(data.unlocated, noun)}.` : '');
}

data.tracks.forEach((track, i) => {
  const title = `Along ${track.name}` + (track.group ? ` (${track.group})` : '');
  byId('tracks').append(html('section', {}, html('h2', {}, title), html('p', { class: 'note' }, trackNote(track)), html('div', { id: `track-${i}` })));
  charts.push(() => drawTrack(track, `track-${i}`));
});
