import { isSequence, peelReferences } from '../../eval';
import { supports } from '../../project/toolchain';
import { isConstContext } from '../selection/passage';
import { callsAt } from './conversions';
import { constArgument, editOf, type Rewrite } from './rewrite';
import { switchToArrays } from './slices-to-arrays';

export const splitChunk: Rewrite = {
  name: 'Use `split_first_chunk`',
  offered:
    'On `split_at(N)` or `split_at_mut(N)` of a slice whose first half then goes through `try_into().unwrap()`, `try_into()?` or the like to an array of that constant length, and on that conversion. Rust 1.77.',
  example: {
    before:
      'let packet = [0u8, 2, 7, 7];\nlet (head, body) = packet.$0split_at(2);\nlet length = u16::from_be_bytes(head.try_into().unwrap());',
    after:
      'let packet = [0u8, 2, 7, 7];\nlet (head, body) = packet.split_first_chunk::<2>().unwrap();\nlet length = u16::from_be_bytes(*head);',
  },
  find(site) {
    const { typeOf } = site;
    const [call] = callsAt(site, ['split_at', 'split_at_mut']);
    const size =
      call?.args[0] && isSequence(peelReferences(typeOf(call.receiver)))
        ? constArgument(site, call.args[0])
        : undefined;
    if (!call || !size || !supports(site.toolchain, isConstContext(site) ? 83 : 77)) return [];
    const method = `${call.name.text.replace('_at', '_first_chunk')}::<${size.text}>()`;
    return switchToArrays(site, {
      title: `Use \`${method}\``,
      length: String(size.value ?? size.text),
      size: size.text,
      call,
      edits: [editOf(site, call.name.start, call.end, `${method}.unwrap()`)],
      sources: [call],
      needsConversion: true,
    });
  },
};
