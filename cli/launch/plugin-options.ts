import path from 'node:path';
import { checkOptions, type PluginOptions } from '../../plugin-babel/options.js';
import { Refusal } from '../refusal.js';

export interface PluginFlags extends Pick<PluginOptions, 'auto' | 'include' | 'exclude'> {
  throttle?: 'true' | 'false' | false;
}

/** The flags, over what the user has put in TRACEMARK_OPTIONS. */
export function toPluginOptions(flags: PluginFlags): PluginOptions {
  const given = fromEnvironment();
  const { auto = given.auto, include = given.include, exclude = given.exclude } = flags;
  const throttle = flags.throttle === undefined ? given.throttle : flags.throttle === 'true';
  // So that a process which starts in another folder gives its files the same names.
  const root = path.resolve(given.root ?? '');
  try {
    return checkOptions({ ...given, enabled: true, root, auto, include, exclude, throttle });
  } catch (error) {
    const { message } = error as Error;
    throw new Refusal(message.replace(/^.*option `(\w+)`(.*?) The options are.*/, '--$1$2'));
  }
}

function fromEnvironment(): PluginOptions {
  try {
    return checkOptions(JSON.parse(process.env.TRACEMARK_OPTIONS?.trim() || '{}'));
  } catch (error) {
    const reason = (error as Error).message.replace(/^tracemark: /, '');
    throw new Refusal(`TRACEMARK_OPTIONS must be the plugin's options as JSON. ${reason}`);
  }
}
