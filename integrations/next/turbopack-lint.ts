// In Next.js 15, Turbopack lints its own code for running loaders. If the middleware passes through
// any loader, `next dev` takes that remark for an error, and answers every request with it.
import { isAtLeast, type App } from './app.js';

const SERVICE = 'next/dist/server/lib/dev-bundler-service';
const OWN_LINT = /^\[turbopack-node\]\/\S+\nlint TP\d+ /;

interface DevBundlerService {
  bundler: { hotReloader: { getCompilationErrors(page: string): Promise<Error[] | undefined> } };
}

export function passOverOwnLint(app: App): void {
  if (!app.isDev || isAtLeast(app, 16, 0)) return;
  try {
    const { DevBundlerService } = app.require(SERVICE) as Record<string, { prototype: object }>;
    Object.assign(DevBundlerService!.prototype, { getCompilationError });
  } catch {
    // A Next.js without that class does not have the fault in this place.
  }
}

async function getCompilationError(this: DevBundlerService, page: string) {
  const errors = await this.bundler.hotReloader.getCompilationErrors(page);
  return errors?.find(({ message }) => !OWN_LINT.test(message));
}
