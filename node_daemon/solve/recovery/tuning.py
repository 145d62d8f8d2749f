"""Recovery's constants, each with its reason. They were chosen on abilene, geant and uneven."""

# The search.
BUDGET = 500  # rounds, times the root of the longest route's hops: about two dives on a backbone
CLOSED = 2  # times `tol`: the relaxation is itself solved only to `tol`, so this gap is none
CLOSE = 5  # times `tol`: a backbone's dives and trades seldom get nearer than this

# Rounding off.
ALMOST = 0.02  # of the way between two rungs: iterates are not exact, so this near one is on it
WORTH_KEEPING = 0.7  # of its price: what rate must earn, as others would use only part of it
TRIES = 3  # at mending, and at selling; each finds a flow one more path
ROOM_TO_MEND = 0.02  # of each capacity: freed on a second try, so that a guarantee can mend

# Eviction and trades.
ELASTIC_CUT = 0.1  # of its rate: over this much a smooth curve is nearly straight
NUDGE, CLIFF = 0.002, 5.0  # a curve has a drop where a cut this small costs this many times its due
LISTED = 3  # drops or upgrades on each arc; longer lists cost bytes, and gain little

# Dives.
STAGE_ROUNDS = 6  # for each hop of the longest route: with fewer, prices have not caught up
STAGES = 12  # at most: on a smooth curve a flow can be held down for ever
DECIDED_STAGES = 3  # in a row with no flow undecided: after fewer, prices may still be moving
LARGE_RISE = 0.4  # of the largest undecided rise: these are decided, and smaller ones wait
SHRINK = 0.6  # the largest rise allowed falls at least this fast, so that a dive ends
ROUND_UP, ROUND_UP_SPREAD = 0.65, 0.25  # further along its rise, a flow goes up; dives differ
BOOST = 4.0  # on the utility of a flow sent up. Unlike a hold, it cannot make a stage infeasible.
PRIMAL_WEIGHT = 6.0  # within a dive, prices have further to move than rates

# Branching.
LARGE = 0.03  # of the utility: where one rise is this large, branching beats diving
MOST_BUDGETS = 5  # that it may take, while it could gain half of that
NEARLY_BEST = 0.25  # of what the best branch promises: a later one may promise this much less
CERTIFICATES_PER_BRANCH = 20  # a branch that converges slowly is not waited for

# Shortening.
SMALL_SHARE = 1e-3  # of a row: not worth a next hop
CAREFUL_TRIALS = 3  # these blame few rows; later ones blame many, so as to end
SHORTENING_TRIALS = 12  # before giving up
