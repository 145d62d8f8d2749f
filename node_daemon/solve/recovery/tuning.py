"""Recovery's constants, each with its reason. They were chosen on abilene, geant and uneven."""

# Budgets, in rounds. Everything takes longer on long routes, so beyond SHORT_ROUTE hops they grow
# in proportion.
RECOVERY_ROUNDS = 1900  # from cold: enough for two or three dives with their trades
SHORT_ROUTE = 32


# When to stop, in multiples of `tol`.
CLOSED = 2  # the relaxation is itself solved only to `tol`, so this gap is as good as none
CLOSE = 5  # a backbone's dives and trades seldom get nearer than this
LEAST_PROGRESS = 0.01  # a trade that gains less has failed

# Rounding off.
ALMOST = 0.02  # of a step: a relaxed rate this near a rung is on it, as iterates are not exact
WORTH_KEEPING = 0.7  # of its price: what rate must earn to be kept, since freed rate is resold dear
SALES = (WORTH_KEEPING, 0.3, 0.0, 0.0, 0.0)  # shares of the price: the best bids get first pick
LEAST_ADDITION = 1e-6  # of a flow's rate: less is not worth a pass
MENDS = 3  # passes; each finds one more path for a flow that was cut
ROOM_TO_MEND = 0.02  # of each capacity: freed on a second try, for a sliver that a rung needs
WORTH_A_RETRY = 0.01  # of the utility: only a loss this large to one flow earns that second try

# Eviction.
ELASTIC_CUT = 0.1  # of its rate: over this much a smooth curve is nearly straight
NUDGE, CLIFF = 0.002, 5.0  # a curve has a step where a cut this small costs this many times its due
LISTED_STEPS = 3  # on each arc; longer lists cost bytes, and gain little
SMALL_SETS = 3  # the most steps that a link combines with care; more are taken by harm per rate
RESOLD = 0.5  # of the rate that a step frees: about what other flows then take up
RANK_PRICE = 0.7  # of the price: ranks steps by what they are worth beyond it, small ones first

# Trades.
LISTED_UPGRADES = 4  # on each arc
TRADE_SALES = (0.0, 0.0)  # a trade moves little, and its passes must be short
TRADE_FAILURES = 2  # in a row: one for each kind of upgrade

# Dives.
STAGE_ROUNDS = 6  # for each hop of the longest route: with fewer, prices have not caught up
STAGES = 12  # at most: on a smooth curve a flow can be held down for ever
SETTLED_STAGES = 3  # in a row with no flow undecided: after fewer, prices may still be moving
LARGE_STEP = 0.4  # of the largest undecided step: these are decided, and smaller ones wait
SHRINK = 0.6  # the largest step allowed falls at least this fast, so that a dive ends
SMALLEST_STEP = 0.4  # times `tol`: what is left undecided is then left to the sales
ROUND_UP, ROUND_UP_SPREAD = 0.65, 0.25  # of a step: further along, a flow goes up; dives differ
BOOST = 4.0  # on the utility of a flow kept up. Unlike a hold, it cannot make a stage infeasible.
PRIMAL_WEIGHT = 4.0  # within a dive, prices have further to move than rates

# Branching.
# Of the utility. If one flow's next rung is worth this, branching beats diving. While a branch
# could gain this, it may take MOST_BUDGETS.
LARGE, MOST_BUDGETS = 0.015, 4
BRANCH_ON = 0.05  # of the largest envelope gap: flows with less are not worth a branch
NEARLY_BEST = 0.25  # of what the best branch promises: a later one may promise this much less
CERTIFICATES_PER_BRANCH = 20  # a branch that converges slowly is not waited for
ROUGH = 0.5  # of what a branch might gain: a gap that is good enough for choosing the next
DIVE_EVERY = 600  # rounds of branching: a dive reaches an allocation much sooner

# Shortening.
SMALL_SHARE = 1e-3  # of a row: not worth a next hop
CAREFUL_TRIALS = 3  # these blame few rows; later ones blame many, so as to end
SHORTENING_TRIALS = 12  # before giving up
