import { work } from '../../../work';

export async function GET(request, { params }) {
  const { name } = await params;
  return Response.json(await work(name), { headers: { 'Server-Timing': 'db;dur=7' } });
}
