import type { Analysis } from '../../eval';
import { query } from '../../query';
import type { Span } from '../../syntax/span';
import { isRefusal, type Refusal } from '../edits/plan';
import { Change } from './change';
import type { Idiom, IdiomForm } from './idiom';
import { type Cursor, cursorAt, type Insertion, insertionOf, objectionAt, planAt, wishAt } from './insert';
import { surelyFits } from './plan';
import { optionsIn, searchIdioms } from './search';

/** An idiom, as far as is known of it at a cursor. */
export interface Offer {
  readonly idiom: Idiom;
  readonly form?: IdiomForm;
  readonly refusal?: string;
  /** How well it suits the selection or the place; 1 is neutral. */
  readonly weight: number;
}

const WEIGHTS = { refused: 0.25, unsuited: 0.5, suitsLocal: 1.3, suitsReceiver: 2 };
const MOST_TRIED = 6;

/** What Insert Idiom can put at one cursor. */
export class Offers {
  private readonly cursor: Cursor;

  constructor(
    analysis: Analysis,
    selection: Span,
    private readonly idioms: readonly Idiom[],
  ) {
    const cursor = cursorAt(new Change(analysis), selection);
    this.cursor = cursor.route === 'command' ? { ...cursor, route: 'picker' } : cursor;
  }

  private readonly untried = query((idiom: Idiom): Offer => {
    const { cursor } = this;
    const wish = wishAt(cursor, idiom);
    const objection = isRefusal(wish) ? wish : objectionAt(cursor, wish);
    if (isRefusal(wish) || objection)
      return { idiom, ...objection, form: isRefusal(wish) ? undefined : wish.form, weight: WEIGHTS.refused };
    const { slot } = cursor;
    const suits = slot && !isRefusal(slot) && surelyFits(slot, wish);
    const weights = slot && 'receiver' in slot ? [WEIGHTS.unsuited, WEIGHTS.suitsReceiver] : [1, WEIGHTS.suitsLocal];
    return { idiom, form: wish.form, weight: weights[Number(suits ?? false)] ?? 1 };
  });

  /** What choosing an idiom would write, given the question that found it. */
  readonly outcome = query(
    (idiom: Idiom, question: string): Insertion | Refusal => {
      const wish = wishAt(this.cursor, idiom, optionsIn(question));
      const planned = isRefusal(wish) ? wish : planAt(this.cursor, wish);
      return isRefusal(planned) ? planned : insertionOf(planned);
    },
    { keys: (idiom, question) => [idiom, optionsIn(question).join()] },
  );

  /** Without a question, all in the catalogue's order. A trial takes a while, so only the first few get one here. */
  matching(question: string): Offer[] {
    const found = question.trim()
      ? searchIdioms(this.idioms, question, (idiom) => this.untried(idiom).weight)
      : this.idioms;
    const offers = found
      .map(this.untried)
      .filter(({ idiom, form }) => form || !idiom.library)
      .map((offer, index): Offer => {
        const outcome = index < MOST_TRIED && !offer.refusal ? this.outcome(offer.idiom, question) : offer;
        return isRefusal(outcome) ? { ...offer, refusal: outcome.refusal } : offer;
      });
    // Enter takes the first row, but an idiom that is asked for by its id stays there, to say why not.
    const isLast = ({ idiom, refusal }: Offer): boolean => refusal !== undefined && idiom.id !== question.trim();
    const [first, rest] = [offers.slice(0, MOST_TRIED), offers.slice(MOST_TRIED)];
    return question.trim() ? [...first.filter((offer) => !isLast(offer)), ...first.filter(isLast), ...rest] : offers;
  }
}
