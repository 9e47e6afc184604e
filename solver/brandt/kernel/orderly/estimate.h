/* Estimating the size of a search tree by a sample (Knuth, 1975; Purdom, 1978).
 *
 * A node of weight w stands for w nodes. One that is light beside those seen at its cell is dropped by lot, and the
 * winners are made heavier so that the sum stays fair.
 */
#ifndef ORDERLY_ESTIMATE_H
#define ORDERLY_ESTIMATE_H

#include "trail.h"

typedef struct {
    double work;                     /* the estimate, for the part that has been sampled */
    double weight_seen[MOST_PLACES]; /* [position]: the weights of the sampled nodes that branch on that cell */
    uint64_t random;
} Estimate;

/* The new weight of a node that branches at this position, which is 0 if it is dropped. The sample has cost `spent`
 * so far, and follows a search that had this budget. */
static double draw_lots(Estimate *estimate, int position, double weight, double spent, double budget) {
    assert(weight >= 1);
    estimate->weight_seen[position] += weight;
    if (spent > 2 * budget || spent > (budget + estimate->work) / ORDERLY_WORK_PER_PROBE)
        return 0;
    double wanted = estimate->weight_seen[position] / ORDERLY_SAMPLE;
    if (weight >= wanted)
        return weight;
    double lot = (double)next_random(&estimate->random) * 0x1p-53;
    return lot * wanted < weight ? wanted : 0;
}

#endif
