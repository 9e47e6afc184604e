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

/* ---- CDCL ---- */

/* ---- Embedding ---- */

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
