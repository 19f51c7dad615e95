'use strict';
// Draws the charts once the page is whole, and again whenever its width changes.
let drawnWidth;
function drawCharts() {
  if (drawnWidth !== document.querySelector('main').clientWidth) {
    drawnWidth = document.querySelector('main').clientWidth;
    charts.forEach(chart => chart());
  }
}

drawCharts();
new ResizeObserver(() => requestAnimationFrame(drawCharts)).observe(document.querySelector('main'));
