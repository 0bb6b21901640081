import type { NextRequest } from 'next/server';
import { pause } from '../../../lib/catalog';

// @trace GET /api/orders track=Server
export async function GET(request: NextRequest) {
  await pause(Math.min(Number(request.nextUrl.searchParams.get('delay')), 10_000));
  return Response.json(['2 × Huila for Noor', '1 × Guji for Sam']);
}
