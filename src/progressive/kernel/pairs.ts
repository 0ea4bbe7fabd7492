import { Floats, Integers } from '../../wasm/kernel/flat';
import { PairRecord } from './generated';

@unmanaged
export class Pair extends PairRecord {
  @inline
  get lineStart(): Integers {
    return changetype<Integers>(this.lineStartAt);
  }

  @inline
  get target(): Integers {
    return changetype<Integers>(this.targetAt);
  }

  @inline
  get weight(): Floats {
    return changetype<Floats>(this.weightAt);
  }
}
