// What all views share. A model's text only ever enters the page as text nodes.

const report = JSON.parse(document.getElementById('data').textContent);
const byId = id => document.getElementById(id);
const number = value => value.toLocaleString('en-US');
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const shorten = (text, length) => (text.length > length ? `${text.slice(0, Math.max(1, length - 1))}…` : text);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === 'tone') node.style.setProperty('--tone', `var(--${value})`);
    else if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child || child === 0) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

function show(node, ...children) {
  node.replaceChildren();
  fill(node, {}, children);
}

const table = (heads, rows) =>
  html(
    'table',
    {},
    html(
      'thead',
      {},
      html(
        'tr',
        {},
        heads.map(head => html('th', {}, head)),
      ),
    ),
    html(
      'tbody',
      {},
      rows.map(row =>
        html(
          'tr',
          {},
          row.map(cell => html('td', {}, cell)),
        ),
      ),
    ),
  );

const colorOf = agent => report.agents[agent]?.color ?? 'ink';
const agentName = agent => html('span', { class: 'agent', tone: colorOf(agent) }, report.agents[agent].name);

// The last index below `length` whose key is at most `wanted`, or 0.
function lastAtMost(length, keyOf, wanted) {
  let low = 0;
  for (let high = length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (keyOf(middle) <= wanted) low = middle;
    else high = middle - 1;
  }
  return low;
}

// A history lists a value only where it changes: [position, value, position, value, ...]. A position counts the ticks done.
const entryAt = (history, position) => 2 * lastAtMost(history.length / 2, index => history[2 * index], position);
const valueAt = (history, position) => history[entryAt(history, position) + 1];

// A view is a function of a trace that builds its part of the page, and returns the function that shows a position.
const views = [];
