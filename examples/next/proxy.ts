import { NextResponse, type NextRequest } from 'next/server';

// @trace "proxy ${request.nextUrl.pathname}" track=Server
export function proxy(request: NextRequest) {
  const response = NextResponse.next();
  if (!request.cookies.has('currency')) response.cookies.set('currency', 'EUR');
  return response;
}

export const config = { matcher: ['/checkout'] };
