import type { NextRequest } from 'next/server';
import { latestOrders } from '../../../lib/orders';

// @trace GET /api/orders track=Server
export async function GET(request: NextRequest) {
  const delay = Math.min(Number(request.nextUrl.searchParams.get('delay')), 10_000);
  return Response.json(await latestOrders(delay));
}
