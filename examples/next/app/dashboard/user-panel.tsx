'use client';

import { useState } from 'react';
import { TracingMarker } from 'tracemark/react';
import { Slow } from '../../components/delays';

const USERS = [
  { name: 'Ada', role: 'roaster' },
  { name: 'Bo', role: 'barista' },
];

// @trace
export function UserPanel() {
  const [index, setIndex] = useState(0);
  const user = USERS[index];

  // @trace props=user.name
  const switchUser = () => setIndex((index + 1) % USERS.length);

  return (
    <section>
      <h2>On shift</h2>
      <TracingMarker name={`user ${user.name}`} props={{ role: user.role }}>
        <Profile {...user} />
      </TracingMarker>
      <button onClick={switchUser}>Switch user</button>
    </section>
  );
}

function Profile({ name, role }: (typeof USERS)[number]) {
  return (
    <p>
      <b>{name}</b>, {role}
      <Slow where="inside" />
    </p>
  );
}
