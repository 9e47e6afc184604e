/* laws.h, opened to the tests. */
#include "laws/laws.h"

/* Returns the size of the reason, or -1 if the verdict needs none. */
EXPORT int judge(const int32_t *program, int clause, const Entry *values, const Entry *lines, int n, int32_t *answer,
                 int32_t *reason) {
    LawVerdict verdict = law_judge(program, clause, values, lines, n);
    answer[0] = verdict.answer;
    answer[1] = verdict.place;
    answer[2] = verdict.also;
    answer[3] = verdict.value;
    bool concluded = verdict.answer != LAW_HOLDS && (verdict.answer != LAW_WAITS || verdict.value >= 0);
    return concluded ? law_reason(program, clause, values, lines, n, reason) : -1;
}
