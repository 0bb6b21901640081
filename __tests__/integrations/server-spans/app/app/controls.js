'use client';

import { useRouter } from 'next/navigation';
import { useEffect } from 'react';

export function Controls({ act }) {
  const router = useRouter();
  useEffect(() => void Object.assign(globalThis, { act, router }));
  return null;
}
