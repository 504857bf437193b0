// What does not depend on a trace: further figures, coverage, wiring and the comp table.

function showCoverage() {
  byId('coverage-card').hidden = !report.coverage;
  const gaps = (report.coverage ?? []).filter(group => group.items.length > 0);
  show(
    byId('coverage'),
    gaps.length === 0
      ? html('p', {}, 'Every action was taken, and every reaction ran.')
      : gaps.map(group => [
          html('p', {}, group.title),
          html(
            'ul',
            { class: 'scrolls' },
            group.items.map(item => html('li', {}, html('code', {}, item))),
          ),
        ]),
  );
}

function wiringDiagram() {
  const indexes = report.agents.map((_, index) => index);
  const actors = indexes.filter(agent => report.agents[agent].resources.length > 0);
  const resources = indexes.filter(agent => actors.some(actor => report.agents[actor].resources.includes(agent)));
  const rows = Math.max(actors.length, resources.length);
  if (rows === 0 || rows > 16) return null;
  const yOf = (column, agent) => ((column.indexOf(agent) + 0.5) * rows * 36) / column.length;
  const boxes = (column, x) =>
    column.map(agent =>
      svg(
        'g',
        { tone: colorOf(agent) },
        svg('rect', { x, y: yOf(column, agent) - 12, width: 138, height: 24, rx: 6 }),
        svg('text', { x: x + 69, y: yOf(column, agent) }, shorten(report.agents[agent].name, 18)),
      ),
    );
  return svg(
    'svg',
    { viewBox: `0 0 400 ${rows * 36}`, role: 'img', 'aria-label': 'Actors and their resources' },
    boxes(actors, 1),
    boxes(resources, 261),
    actors.map(actor =>
      report.agents[actor].resources.map(resource => {
        const [from, to] = [yOf(actors, actor), yOf(resources, resource)];
        return svg('path', { tone: colorOf(actor), d: `M139 ${from}C200 ${from} 200 ${to} 260 ${to}m-6-4l6 4-6 4` });
      }),
    ),
  );
}

function showWiring() {
  const passes = (verb, outputs) => outputs && html('span', { class: 'faint' }, ` ${verb} ${outputs}`);
  const meeting = ({ agent, member, takes, gives }) =>
    html(
      'div',
      { class: 'meets' },
      agentName(agent),
      html('code', {}, `.${member}`, passes('takes', takes), passes(takes ? 'and gives' : 'gives', gives)),
    );
  const action = ({ name, meets }) => html('div', {}, html('code', {}, name), meets.map(meeting));
  show(
    byId('wiring'),
    wiringDiagram(),
    html(
      'div',
      { class: 'scrolls' },
      table(
        ['Agent', 'Class', 'Period', 'Performs, and the reactions that it meets', 'Reacts to'],
        report.agents.map((agent, index) => [
          agentName(index),
          html('code', {}, agent.type),
          agent.period,
          agent.performs.map(action),
          html('code', {}, agent.reacts.join(', ')),
        ]),
      ),
    ),
  );
}

function showCompTable() {
  const { types, rules } = report.comp;
  const cell = (first, second) => {
    const judges = rules.filter(
      rule => !rule.required && ((rule.first === first && rule.second === second) || (rule.first === second && rule.second === first)),
    );
    return html(
      'td',
      {},
      judges.length === 0
        ? html('span', { class: 'faint' }, 'yes')
        : judges.map(rule => html('div', { class: 'badge open' }, `if ${rule.name}`)),
    );
  };
  const head = name => html('th', {}, html('code', {}, name));
  const hasMatrix = types.length > 0 && types.length <= 24;
  show(
    byId('comp'),
    hasMatrix &&
      html(
        'table',
        {},
        html('tr', {}, html('td'), types.map(head)),
        types.map((name, first) =>
          html(
            'tr',
            {},
            head(name),
            types.map((_, second) => cell(first, second)),
          ),
        ),
      ),
    rules.map(({ name, first, second, required }) =>
      html(
        'p',
        {},
        html('code', {}, name),
        required
          ? `: each ${types[first]} needs a ${types[second]} of another agent beside it, for which this rule holds.`
          : `: ${types[first]} and ${types[second]} share a tick only where this rule holds.`,
      ),
    ),
    rules.length === 0 && html('p', { class: 'faint' }, 'The system has no [Composable] rule, so only a refusal keeps two actions apart.'),
  );
}

show(
  byId('tables'),
  report.tables.map(({ title, heads, rows }) =>
    html('section', {}, html('h2', {}, title), html('div', { class: 'scrolls' }, table(heads, rows))),
  ),
);
showCoverage();
showWiring();
showCompTable();
