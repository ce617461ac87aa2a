import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A client for a server from `startServer`. A refused call throws its `Problem`. */
export function connect(url: string) {
  const { origin, hash } = new URL(url);
  const headers = { Authorization: `Bearer ${hash.replace('#token=', '')}` };

  async function post(path: string, body: BodyInit) {
    const response = await fetch(`${origin}/api/${path}`, { method: 'POST', headers, body });
    const answer = await response.json();
    if (!response.ok) throw Object.assign(new Error(answer.error.message), answer.error);
    return answer;
  }

  const call = (name: string, input = {}) => post(name, JSON.stringify(input));

  /** Changes the open project's document. */
  async function edit(label: string, change) {
    const { revision, document } = (await call('app/state')).open.project;
    change(document);
    return call('project/edit', { revision, label, document });
  }

  /** The open project, once none of its models is running. */
  async function settled() {
    for (;;) {
      const { open } = await call('app/state');
      if (Object.values<{ status: string }>(open.models).every(({ status }) => status !== 'running'))
        return open;
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }

  /** A list that grows with each event. */
  async function listen() {
    const { body } = await fetch(`${origin}/api/events`, { headers });
    const events = [];
    let pending = '';
    const write = (text: string) => {
      const messages = (pending + text).split('\n\n');
      pending = messages.pop();
      events.push(...messages.map((message) => JSON.parse(message.replace(/^data: /, ''))));
    };
    // The stream breaks off when the server stops.
    body
      .pipeThrough(new TextDecoderStream())
      .pipeTo(new WritableStream({ write }))
      .catch(() => undefined);
    return events;
  }

  const upload = (name: string, body: BodyInit) => post(`upload?name=${encodeURIComponent(name)}`, body);
  return { origin, headers, call, edit, settled, listen, upload };
}

/** Writes a simulated panel of firms over six years, in which `y` depends on `x` but not on `z`. */
export function writeFirms(folder: string, { name = 'firms.csv', firms = 20 } = {}) {
  const noise = (seed: number) => (Math.sin(seed * 12.9898) * 43758.5453) % 1;
  const lines = Array.from({ length: 6 * firms }, (_, row) => {
    const [firm, x, z] = [Math.floor(row / 6), noise(row + 0.1), noise(row + 0.5)];
    const y = 1 + 2 * x + noise(firm + 0.7) + noise(row + 0.9);
    return [firm, 2000 + (row % 6), firm % 2 ? 'north' : 'south', x, z, y].join(',');
  });
  const path = join(folder, name);
  writeFileSync(path, ['firm,year,region,x,z,y', ...lines].join('\n'));
  return path;
}
