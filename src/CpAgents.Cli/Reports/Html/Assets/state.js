// Every field, with what the last tick changed, and what becomes of each proposal in the next.

views.push(trace => {
  const rows = trace.fields.map(field => {
    const value = html('span');
    const nextChange = () => player.jump(field.history[entryAt(field.history, player.position) + 2] ?? field.history[2] ?? player.position);
    return { field, value, node: html('div', { class: 'field', onclick: nextChange }, html('span', {}, field.name), value) };
  });
  const owners = new Map();
  for (const row of rows) {
    const agent = report.agents[row.field.agent];
    if (!owners.has(agent)) {
      owners.set(
        agent,
        html(
          'div',
          { class: 'owner', tone: colorOf(row.field.agent), 'data-agent': agent?.name ?? '' },
          html('h3', {}, agent?.name ?? 'properties and measures', agent && html('span', {}, agent.type)),
        ),
      );
    }
    owners.get(agent).append(row.node);
  }
  show(byId('state'), [...owners.values()]);

  return position => {
    for (const row of rows) {
      const { history } = row.field;
      const entry = entryAt(history, position);
      const changed = entry > 0 && history[entry] === position;
      if (entry === row.entry && changed === row.changed) continue;
      Object.assign(row, { entry, changed });
      row.node.classList.toggle('changed', changed);
      // A collection shows what left and entered it, and any other field its earlier value.
      const before = () => report.texts[row.field.changes ? valueAt(row.field.changes, position) : history[entry - 1]];
      show(
        row.value,
        changed && html('span', { class: 'faint' }, `${before()} → `),
        html('b', {}, report.texts[history[entry + 1]]),
      );
    }
  };
});

function proposalRow(proposal, taken) {
  const isTaken = taken.some(action => action.actor === proposal.agent && action.key === proposal.action);
  return [
    agentName(proposal.agent),
    html('code', {}, proposal.action),
    html('code', {}, proposal.preference),
    html('span', { class: `badge ${isTaken ? 'good' : proposal.tone}` }, isTaken ? 'taken' : proposal.fate),
    proposal.reason,
  ];
}

views.push(trace => position => {
  // The last state of a lasso is the first of its loop.
  const next = position === trace.ticks && trace.loop !== null ? trace.loop : position;
  const step = report.steps[trace.steps[next]];
  const taken = step?.actions.map(action => report.actions[action]) ?? [];
  const why = report.explanations[trace.explanations[position]];
  const choices = (title, made) => made?.length > 0 && html('p', {}, title, html('code', {}, made.join('; ')));
  show(
    byId('why-title'),
    step ? `Next: tick ${number(trace.start + next)}` : 'In the last state',
    html('span', {}, 'what becomes of each proposal'),
  );
  show(
    byId('why'),
    position === 0 && choices('Chosen at the start: ', trace.choices),
    choices('Chosen in this tick: ', step?.choices),
    why ? why.summary && html('p', {}, why.summary) : html('p', { class: 'faint' }, trace.unexplained),
    why?.proposals.length > 0 &&
      table(
        ['Agent', 'Proposes', 'Preference', 'Fate', 'Why'],
        why.proposals.map(proposal => proposalRow(report.proposals[proposal], taken)),
      ),
  );
});
