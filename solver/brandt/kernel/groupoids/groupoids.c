/* Fitting entries into a connected groupoid, which is pair(m) × G for a group G (Brandt, 1926).
 *
 * Each search changes the piece's values, and returns whether they now fit. It takes its steps from `work_left`.
 * A failure proves nothing.
 */
#include "backtrack.h"
#include "breakout.h"

EXPORT bool groupoid_backtrack(const Piece *piece, int seed, int64_t *work_left, const Step *plan, int steps) {
    return backtrack(piece, plan, steps, random_seed(seed), work_left);
}

EXPORT bool groupoid_break_out(const Piece *piece, int seed, int64_t *work_left, int32_t *memory, int size) {
    assert(size >= 6 * (arrow_count(piece) + piece->constraint_count));
    (void)size;
    return break_out(piece, memory, random_seed(seed), work_left);
}
