import { api, INTEGER, json, object, STRING } from './specs.js';

/** Text that is markup, or a command, in one output format or another. */
export const HOSTILE =
  'a"b\'c\n::error::x | <img src=x onerror=alert(1)> </script> [l](javascript:alert(1)) ```\n# h %0A,&amp;]]> **s** {6+7} \u001b[31m';

const hostileSpec = (type, text) =>
  api({
    info: { title: HOSTILE, version: type.type },
    paths: {
      [`/${HOSTILE}`]: {
        post: {
          tags: [HOSTILE],
          summary: HOSTILE,
          description: text,
          requestBody: json(object({ [HOSTILE]: type }, [HOSTILE])),
        },
      },
      [`/${type.type}`]: { get: { summary: HOSTILE } },
    },
  });

export const HOSTILE_PAIR = [hostileSpec(STRING, 'Plain'), hostileSpec(INTEGER, HOSTILE)];
