import { repository } from './cli.js';
import { INTEGER, object, response, STRING } from './specs.js';

export const SPEC = 'api/openapi.yaml';
export const user = (fields) => ({ 'api/user.yaml': object(fields, Object.keys(fields)) });
export const FIELDS = { id: INTEGER, name: STRING, email: STRING };
export const CHECK = ['check', SPEC, '--base', 'main'];

export function branch() {
  const repo = repository({ [SPEC]: response({ $ref: 'user.yaml' }), ...user(FIELDS) });
  repo.git('checkout', '-b', 'feature');
  return repo;
}
