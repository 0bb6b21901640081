import { mark, measure, type Color } from 'tracemark';

// @trace track=Nested
function caller() {
  callee();
}

// @trace track=Nested
function callee() {
  for (const until = performance.now() + 0.5; performance.now() < until;);
}

// @trace "user ${user.id}" track=Data group=Shop color=secondary tooltip="One user" props=user.role
async function loadUser(user: { id: number; role: string }, wait: number) {
  await new Promise((resolve) => setTimeout(resolve, wait));
  return user;
}

// @trace
function plain() {}

// @trace color=tertiary
function broken() {
  throw new Error('planted');
}

// @trace min=60000
function quick() {}

// @trace sample=0.25
function sampled() {}

export async function main() {
  await Promise.all([
    loadUser({ id: 1, role: 'admin' }, 60),
    loadUser({ id: 2, role: 'guest' }, 20),
  ]);
  mark('loaded', { color: 'tertiary-dark', tooltip: 'Both users', props: { users: 2 } });
  plain();
  try {
    broken();
  } catch {
    quick();
  }
  for (let call = 0; call < 8; call++) sampled();
  for (let call = 0; call < 10; call++) caller();

  const hues = ['primary', 'secondary', 'tertiary'];
  for (const color of ['error', ...hues.flatMap((hue) => [hue, `${hue}-light`, `${hue}-dark`])]) {
    measure(color, () => {}, { track: 'Palette', color: color as Color });
  }
}
