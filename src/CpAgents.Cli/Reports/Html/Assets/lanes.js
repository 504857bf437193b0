// A lane for each agent and a row for each action. Only the rows in sight exist, so that long traces stay quick.

const [rowHeight, headHeight, letterWidth] = [26, 32, 7];
let drawLanes = () => {};

// An arrow from the sender to the receiver, with its label above it. That of a lost message is dashed, and ends in a cross.
function messageRow({ message, actor }, y, lanes) {
  const isToItself = message.from === message.to;
  const to = lanes.x(message.to);
  const from = isToItself ? to + 24 : lanes.x(message.from);
  const direction = Math.sign(to - from);
  const tip = to - direction * (message.lost ? 10 : 1);
  const level = y + 7;
  const label = shorten(message.text, Math.floor((Math.max(Math.abs(to - from), lanes.gap * 1.7) - 8) / letterWidth));
  const half = (label.length * letterWidth) / 2;
  const head = message.lost
    ? `M${tip - 4},${level - 4}l8,8m0,-8l-8,8`
    : `M${tip - direction * 7},${level - 4}L${tip},${level}L${tip - direction * 7},${level + 4}`;
  const [sender, receiver, carrier] = [message.from, message.to, actor].map(agent => report.agents[agent].name);
  return svg(
    'g',
    { class: `action message${message.lost ? ' lost' : ''}`, tone: colorOf(message.from) },
    svg('title', {}, `${sender} to ${receiver}: ${message.text}, ${message.lost ? 'lost' : 'delivered'} by ${carrier}`),
    svg('line', { class: 'link', x1: from, x2: tip, y1: level, y2: level }),
    svg('circle', { class: 'dot', cx: from, cy: level, r: 2.5 }),
    svg('path', { class: 'head', d: head }),
    svg('text', { x: clamp((from + to) / 2, lanes.gutter + half, lanes.width - half - 1), y: y - 3 }, label),
  );
}

function actionRow(action, y, lanes) {
  if (action.message) return messageRow(action, y, lanes);
  const from = lanes.x(action.actor);
  const ends = [from, ...action.resources.map(lanes.x)];
  const label = shorten(action.text, Math.floor((lanes.gap * 1.7 - 16) / letterWidth));
  const width = label.length * letterWidth + 12;
  const center = clamp(from, lanes.gutter + width / 2 - 8, lanes.width - width / 2 - 1);
  const reacting = action.resources.map(agent => report.agents[agent].name).join(', ');
  return svg(
    'g',
    { class: 'action', tone: colorOf(action.actor) },
    svg('title', {}, `${report.agents[action.actor].name}: ${action.text}`, reacting && ` with ${reacting}`),
    svg('line', { class: 'link', x1: Math.min(...ends), x2: Math.max(...ends), y1: y, y2: y }),
    action.resources.map(agent => svg('circle', { class: 'dot', cx: lanes.x(agent), cy: y, r: 4 })),
    svg('rect', { class: 'pill', x: center - width / 2, y: y - 10, width, height: 20, rx: 10 }),
    svg('text', { x: center, y }, label),
  );
}

// A name breaks before its last index or member, so that more lanes fit.
function linesOf(name) {
  const at = Math.max(name.lastIndexOf('['), name.lastIndexOf('.'));
  return at > 0 ? [name.slice(0, at), name.slice(at)] : [name];
}

function laneHead(agent, x, gap) {
  const letters = Math.floor((gap - 6) / letterWidth);
  const lines = agent.name.length <= letters ? [agent.name] : linesOf(agent.name);
  return svg(
    'g',
    { tone: agent.color },
    svg('title', {}, `${agent.name} (${agent.type})`),
    lines.map((line, index) => svg('text', { x, y: headHeight / 2 + 14 * index - 7 * (lines.length - 1) }, shorten(line, letters))),
  );
}

function layOutLanes(trace, longestAction) {
  const gutter = 22 + String(trace.start + trace.ticks).length * letterWidth;
  const longest = Math.max(longestAction * 0.7, ...report.agents.map(agent => Math.max(...linesOf(agent.name).map(line => line.length))));
  const gap = Math.max(
    clamp(longest * letterWidth + 6, 56, 150),
    Math.floor((byId('lanes').clientWidth - gutter) / (report.agents.length || 1)),
  );
  return { gutter, gap, width: gutter + gap * report.agents.length, x: agent => gutter + gap * (agent + 0.5) };
}

views.push(trace => {
  const box = byId('lanes');
  const actionsAt = position =>
    position === 0 ? [] : report.steps[trace.steps[position - 1]].actions.map(action => report.actions[action]);
  const firstRows = new Int32Array(trace.ticks + 2);
  for (let position = 0; position <= trace.ticks; position++)
    firstRows[position + 1] = firstRows[position] + (actionsAt(position).length || 1);
  const topOf = position => firstRows[position] * rowHeight;
  const positionAt = y => lastAtMost(trace.ticks + 1, topOf, y);
  const longestAction = report.actions.reduce((longest, action) => Math.max(longest, (action.message ?? action).text.length), 0);
  byId('lane-space').style.height = `${topOf(trace.ticks + 1)}px`;
  byId('stage').style.setProperty('--lanes', `${clamp(topOf(trace.ticks + 1) + 110, trace.pictures.length > 0 ? 440 : 0, 440)}px`);
  let now = 0;

  function tickRows(position, top, lanes) {
    const actions = actionsAt(position);
    const [y, height] = [topOf(position) - top, topOf(position + 1) - topOf(position)];
    const marks = `tick${position % 2 ? ' odd' : ''}${position === now ? ' now' : position > now ? ' ahead' : ''}`;
    return svg(
      'g',
      { class: marks, 'data-position': position, onclick: () => player.jump(position) },
      svg('rect', { class: 'band', y, width: lanes.width, height }),
      trace.loop !== null && position > trace.loop && svg('rect', { class: 'looped', y, width: 3, height }),
      position > 0 && svg('text', { x: lanes.gutter / 2, y: y + rowHeight / 2 }, `${trace.start + position - 1}`),
      actions.length === 0 && svg('text', { x: lanes.gutter + 14, y: y + rowHeight / 2 }, position === 0 ? 'start' : 'idle'),
      actions.map((action, row) => actionRow(action, y + (row + 0.5) * rowHeight, lanes)),
    );
  }

  drawLanes = () => {
    const lanes = layOutLanes(trace, longestAction);
    const [first, last] = [positionAt(box.scrollTop - 100), positionAt(box.scrollTop + box.clientHeight + 100)];
    const [top, height] = [topOf(first), topOf(last + 1) - topOf(first)];
    show(
      fill(byId('lane-heads'), { width: lanes.width, height: headHeight }, []),
      svg('text', { x: lanes.gutter / 2, y: headHeight / 2 }, 'tick'),
      report.agents.map((agent, index) => laneHead(agent, lanes.x(index), lanes.gap)),
    );
    byId('lane-rows').style.top = `${top}px`;
    show(
      fill(byId('lane-rows'), { width: lanes.width, height }, []),
      report.agents.map((agent, index) =>
        svg('line', { class: 'lane', tone: agent.color, x1: lanes.x(index), x2: lanes.x(index), y2: height }),
      ),
      Array.from({ length: last - first + 1 }, (_, index) => tickRows(first + index, top, lanes)),
    );
  };

  return position => {
    now = position;
    const latest = topOf(position) - rowHeight;
    const earliest = topOf(Math.min(position + 3, trace.ticks + 1)) - (box.clientHeight - headHeight);
    box.scrollTop = Math.min(latest, Math.max(earliest, box.scrollTop));
    const lanes = layOutLanes(trace, longestAction);
    const first = actionsAt(position)[0];
    const actor = first?.message?.to ?? first?.actor;
    if (actor !== undefined && Math.abs(lanes.x(actor) - box.scrollLeft - box.clientWidth / 2) > (box.clientWidth - lanes.gap) / 2)
      box.scrollLeft = lanes.x(actor) - box.clientWidth / 2;
    drawLanes();
  };
});

byId('lanes').addEventListener('scroll', () => drawLanes());
addEventListener('resize', () => drawLanes());
