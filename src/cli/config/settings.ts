import type { LoadOptions } from '../../load/load.js';
import { today } from '../../rules/lifecycle.js';
import { compact } from '../../support/collections.js';
import { type Config, findConfig, readConfig } from './config.js';

/** The flags of the comparing commands. A flag that was not given is absent. */
export interface Flags
  extends Omit<Config, 'specs' | 'format' | 'rules' | 'overrides' | 'accepted' | 'acceptedDir'>,
    LoadOptions {
  /** `false` for `--no-config`. */
  config?: string | false;
  output?: string;
  /** Not a flag: the GitHub action sets this, to complete a shallow checkout when the history is needed. */
  fetchHistory?: () => void;
  /** Not a flag: after a forced push the action compares with the base itself, not with where HEAD left it. */
  exactBase?: boolean;
}

export type Settings<Own = unknown> = Omit<Config & Flags, keyof Own> & Own & { date: string; configFile?: string };

/** The config file's values, with the flags on top. */
export async function settingsFor<Own extends Flags>(flags: Own): Promise<Settings<Own>> {
  const configFile = flags.config === false ? undefined : (flags.config ?? findConfig());
  const config = configFile === undefined ? {} : await readConfig(configFile);
  return { date: today(), ...config, ...compact(flags), configFile };
}
