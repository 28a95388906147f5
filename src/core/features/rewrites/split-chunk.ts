import { isSequence, peelReferences } from '../../eval';
import { supports } from '../../project/toolchain';
import { replacing } from '../../syntax/edit';
import { keepingComments } from '../edits/replace';
import { isConstContext } from '../edits/safe-values';
import { constArgument, type Rewrite, stdCall } from './rewrite';
import { switchToArrays } from './slices-to-arrays';

export const splitChunk: Rewrite = {
  name: 'Use `split_first_chunk`',
  offered:
    'On `split_at(N)` or `split_at_mut(N)` of a slice whose first half then goes through `try_into().unwrap()` to an array of that constant length. Rust 1.77.',
  example: {
    before:
      'let packet = [0u8, 2, 7, 7];\nlet (head, body) = packet.$0split_at(2);\nlet length = u16::from_be_bytes(head.try_into().unwrap());',
    after:
      'let packet = [0u8, 2, 7, 7];\nlet (head, body) = packet.split_first_chunk::<2>().unwrap();\nlet length = u16::from_be_bytes(*head);',
  },
  find(site) {
    const { expr, target, typeOf } = site;
    const call = expr.kind === 'method' ? stdCall(site, expr, 'split_at', 'split_at_mut') : undefined;
    const size =
      call?.args[0] && isSequence(peelReferences(typeOf(call.receiver)))
        ? constArgument(site, call.args[0])
        : undefined;
    if (!call || !size || !supports(site.toolchain, isConstContext(site) ? 83 : 77)) return [];
    const method = `${call.name.text.replace('_at', '_first_chunk')}::<${size.text}>()`;
    const edit = keepingComments(
      target.analysis.file.text,
      replacing({ start: call.name.start, end: call.end }, `${method}.unwrap()`),
    );
    return switchToArrays(site, {
      title: `Use \`${method}\``,
      length: String(size.value ?? size.text),
      edits: [edit],
      sources: [call],
      needsConversion: true,
    });
  },
};
