// A plot for each numeric field that changes, with one curve for each agent or element that has it.

const [plotColumns, firstPlots] = [600, 8];
const palette = ['blue', 'orange', 'teal', 'purple', 'green', 'pink', 'yellow'];
const rounded = value => (value === null ? 'none' : String(Number.isInteger(value) ? value : Number(value.toPrecision(6))));

// All values that fall in one column become one upright stroke, which keeps every peak.
function curveOf(history, ticks, yOf) {
  const xOf = position => Math.round((position / ticks) * plotColumns);
  let [path, isDown] = ['', false];
  for (let entry = 0; entry < history.length;) {
    const x = xOf(history[entry]);
    let [low, high, last] = [Infinity, -Infinity, null];
    for (; entry < history.length && xOf(history[entry]) === x; entry += 2) {
      last = history[entry + 1];
      if (last !== null) [low, high] = [Math.min(low, last), Math.max(high, last)];
    }
    if (isDown) path += `H${x}`;
    if (low <= high) path += `${isDown ? 'V' : `M${x} `}${yOf(low)}V${yOf(high)}V${yOf(last ?? high)}`;
    isDown = last !== null;
  }
  return isDown ? `${path}H${plotColumns}` : path;
}

function plotOf({ name, series }, ticks) {
  let [low, high] = [Infinity, -Infinity];
  for (const { history } of series) {
    for (let entry = 1; entry < history.length; entry += 2)
      if (history[entry] !== null) [low, high] = [Math.min(low, history[entry]), Math.max(high, history[entry])];
  }
  // Curves lie a hair apart, so that equal ones do not hide each other.
  const yOf = index => value => (96 - 2 * index - ((94 - 2 * series.length) * (value - low)) / (high - low || 1)).toFixed(1);
  const hasOwnColors = new Set(series.map(curve => colorOf(curve.agent))).size === series.length;
  const tones = series.map((curve, index) => (hasOwnColors ? colorOf(curve.agent) : palette[index % palette.length]));
  const readings = tones.map(tone => html('span', { tone }));
  const cursor = html('div', { class: 'cursor' });
  const seek = event => player.jump(Math.round(((event.clientX - curves.getBoundingClientRect().left) / curves.offsetWidth) * ticks));
  const curves = html(
    'div',
    { class: 'curves', onclick: seek },
    svg(
      'svg',
      { viewBox: `-1 0 ${plotColumns + 2} 100`, preserveAspectRatio: 'none' },
      series.map((curve, index) => svg('path', { tone: tones[index], d: curveOf(curve.history, ticks, yOf(index)) })),
    ),
    cursor,
  );
  return {
    node: html(
      'figure',
      { class: 'plot' },
      html('h3', {}, name),
      html('div', { class: 'range' }, html('span', {}, rounded(high)), html('span', {}, rounded(low))),
      curves,
      html('div', { class: 'legend' }, readings),
    ),
    move(position) {
      cursor.style.left = `${(100 * position) / ticks}%`;
      series.forEach((curve, index) => (readings[index].textContent = `${curve.name} = ${rounded(valueAt(curve.history, position))}`));
    },
  };
}

views.push(trace => {
  const more = byId('more-plots');
  let plots = [];
  function offer(limit) {
    plots = trace.plots.slice(0, limit).map(plot => plotOf(plot, trace.ticks));
    show(
      byId('plots'),
      plots.map(plot => plot.node),
    );
    more.hidden = plots.length === trace.plots.length;
  }

  byId('plots-card').hidden = trace.plots.length === 0;
  more.textContent = `Show all ${count(trace.plots.length, 'plot')}`;
  more.onclick = () => {
    offer(Infinity);
    player.jump(player.position);
  };
  offer(firstPlots);
  return position => plots.forEach(plot => plot.move(position));
});
