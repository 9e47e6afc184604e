/* The kernel's limits and tuning constants, for the C and for its Python bindings alike.
 *
 * A row is `#define NAME number` and a comment on what it does. options.py reads the rows, so a number is one that both
 * languages spell alike: 3000, 0x100 or 0.9, and no expression. No row changes what a finished search has found.
 * A row that is marked (!) is part of what a checkpoint's tasks mean: see `Job.version` in tasks/job.py.
 */
#ifndef OPTIONS_H
#define OPTIONS_H

/* clang-format off */

/* ---- All searches ---- */

#define MOST_ELEMENTS             256       /* elements in a table; no less than MAX_SEARCH of limits.py */
#define LAW_REGISTERS             2048      /* more than the variables and operations of the longest law */

/* ---- CDCL. A unit of work is about one literal visited ---- */

#define CDCL_SLICE                300000    /* work between two looks at the clock: under a hundredth of a second */
#define CDCL_FIRST_SLICE          5000      /* under assumptions, of which many fail at once */
#define CDCL_SLICE_GROWTH         2         /* a later one adds so many times the work since they were made */
#define CDCL_SLICE_A_TABLE        1000      /* a slice grows by this with each completion; longer ones, larger batches */
#define CDCL_LONGEST_SLICE        2000000   /* and up to this */
#define CDCL_BATCH_GROWTH         3         /* a batch has room for so many times the tables before it, and one more */
#define CDCL_BATCH_ENTRIES        200000    /* and for no more entries than this */
#define CDCL_FILLING_WORK         30        /* for each triple of elements: fills a table that follows from its entries */
#define CDCL_LAW_INSTANCES        0x800000  /* that are propagated; each takes memory. Further laws are left to numpy */
#define CDCL_RESTART_INTERVAL     10        /* conflicts in the shortest run; short runs escape a bad start */
#define CDCL_ENDS_FIRST_PERIOD    2         /* in one run of so many, sources and targets are decided before products */
#define CDCL_GIVEN_ZERO_PERIOD    3         /* in one run of so many, only the given entries say what is like a zero */
#define CDCL_OTHER_UNITS_PERIOD   4         /* in one run of so many, few units are preferred where many were, and back */
#define CDCL_DECAY                0.98      /* how much of its weight a bump keeps at the next conflict */
#define CDCL_FIRST_ACTIVITY       0.001     /* of a place, for each instance that the given cells put it in; a bump is 1 */
#define CDCL_IDLE_WEIGHT          0.01      /* of the places of an element that is not in use */
#define CDCL_CALM_DECISIONS       1000      /* without a conflict; after so many, the first line with an open place does */
#define CDCL_LOOKAHEAD_WORK       2000000   /* of probing, after which the best place so far is taken */
#define CDCL_MINIMIZE_DEPTH       30        /* of the recursion that shortens a learnt clause */
#define CDCL_KEPT_LBD             3         /* a learnt clause up to this LBD is never deleted */
#define CDCL_REDUCE_FIRST         4000      /* other learnt clauses at the first reduction; more are slower to watch */
#define CDCL_REDUCE_STEP          300       /* how that number grows with each reduction */
#define CDCL_DENSE_COMPLETIONS    2         /* to a conflict; past this a learnt clause costs more than it saves */
#define CDCL_JUDGEMENT_WORK       4         /* of judging an instance of a law, beside its inner quantifiers */
#define CDCL_COUNTING_WORK        4         /* of counting arrows, for each element */
#define CDCL_PLACES_A_WORK        8         /* that are looked at for a decision */
#define CDCL_PAIRS_A_WORK         4         /* of elements, of which it is found whether one is a factor of the other */
#define CDCL_PATIENCE             10        /* conflicts, after which stability is propagated; before, it does not pay */
#define CDCL_LOST_VALUE_BUMP      0.1       /* from then on, for a value that is ruled out, where a filled place gets 1 */
#define CDCL_ADVICE_INSTANCES     0x400000  /* of associativity that are noted for z3, which would not be given more */

/* ---- Inflating a known table ---- */

#define INFLATION_MOST_ELEMENTS   63        /* a set of them, with "undefined", is one word */
#define INFLATION_MOST_ENTRIES    256       /* that are fitted; a multiple of 64 */
#define INFLATION_STEPS_A_WORK    6         /* that take as long as a unit of CDCL's work */
#define INFLATION_CALL_WORK       200       /* of a try, besides its steps */

/* ---- Resolution proofs ---- */

#define RESOLUTION_SLICE          1000000   /* literals visited between two looks at the clock */
#define RESOLUTION_RESTART        300       /* conflicts in the shortest run; all cases must be gone through anyway */
#define RESOLUTION_DECAY          0.95      /* how much of its weight a bump keeps at the next conflict */
#define RESOLUTION_FIRST_ACTIVITY 0.00001   /* of a variable, for each clause that is said to matter; a bump is 1 */

/* ---- Fitting a groupoid ---- */

#define GROUPOIDS_MOST_OBJECTS    32        /* in one search; its square is no less than MOST_ELEMENTS */
#define GROUPOIDS_SLICE           2000000   /* steps between two looks at the clock */
#define GROUPOIDS_STEPS_A_WORK    4         /* that take as long as a unit of CDCL's work */
#define GROUPOIDS_SHORTEST_RUN    3000      /* steps of backtracking before a restart */
#define GROUPOIDS_DECAY_PERIOD    20        /* bumps after which the weights of local search decay */
#define GROUPOIDS_MOBILITY        4         /* an end of k elements is moved with a chance of this over k squared */

/* ---- Orderly generation ---- */

#define ORDERLY_MOST_ELEMENTS     24        /* elements in a table; a set of them is one 32-bit word */
#define ORDERLY_BUDGET            3000000   /* decisions in one call, about 0.2 s; less spends more on replaying */
#define ORDERLY_MOST_COUNTED      0x100000  /* a call that counts also returns after so many classes: its memory */
#define ORDERLY_MOST_ENTRIES      0x200000  /* a call that lists also returns after so many entries: its memory */
#define ORDERLY_MOST_ASSIGNMENTS  300000    /* (!) of a law that prunes; each is held, and judged by every call */
#define ORDERLY_PARTS             3         /* what a call leaves is cut into about so many parts, or more */
#define ORDERLY_FIRST_STACK       1024      /* watches, and symmetries, that there is room for at first */
#define ORDERLY_STEPS_PER_TRY     8         /* a decision takes about as long as comparing so many cells */
#define ORDERLY_SAMPLE            32        /* nodes sampled at each cell for an estimate; more miss fewer subtrees */
#define ORDERLY_WORK_PER_PROBE    16        /* an estimate ends when it has cost this part of the work it is about */

/* ---- Groups ---- */

#define GROUPS_BUDGET             32768     /* decisions, or pairs hashed or expanded, in one call */
#define GROUPS_ROUNDS             3         /* of colour refinement; more tell more groups apart without a search */
#define GROUPS_FIRST_SLOTS        1024      /* in the hash table of extensions, which doubles; a power of 2 */

/* ---- Coset enumeration ---- */

#define COSETS_MOST_BYTES         200000000 /* the room for nodes; a node takes 12 bytes, and 4 for each letter */
#define COSETS_MOST_STEPS         500000000 /* edges followed, made or moved; this ends one with long relations */
#define COSETS_BUDGET             2000000   /* steps in one call */
#define COSETS_FIRST_ROOM         0x4000    /* nodes before the first lookahead; doubles when one leaves it half full */
#define COSETS_MOST_FULL          0.9       /* give up if a lookahead leaves more than this share of all room full */

/* clang-format on */

#endif
