// Takes out the `@trace` decorators that have been compiled, or that this build strips.
import type { DecoratorUse } from '../find/attachments.js';

export function removeDecorators(decorators: DecoratorUse[]): void {
  for (const { owner, node } of decorators) {
    const others = owner.decorators?.filter((other) => other !== node);
    // Babel's decorator transform takes even an empty list as work to do.
    owner.decorators = others?.length ? others : null;
  }
}
