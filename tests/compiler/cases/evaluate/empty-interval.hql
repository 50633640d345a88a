use graph::temporal::*;
let at = ExclusiveTemporalBound(Timestamp(0));
entities(PinnedDecisionTimeTemporalAxes( //~ ERROR[evaluate::empty-interval]
  pinned: DecisionTime(Timestamp(0)),
  variable: TransactionTime(Interval(start: at, end: at)),
))
