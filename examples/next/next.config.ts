import type { NextConfig } from 'next';
import { withTracemark } from 'tracemark/next';

const nextConfig: NextConfig = {
  cacheComponents: true,
  partialPrefetching: true,
  // These two keep `next dev` from writing an AGENTS.md into the checkout.
  agentRules: false,
  experimental: { agentUpgrade: false },
};

// `TRACE=1 npm run build` makes a production build that is traced.
export default withTracemark(nextConfig, { enabled: process.env.TRACE ? true : undefined });
