/* SPDX-License-Identifier: MIT */
/* Finding the names and keywords of a program's format before its rules are learned.
 *
 * A schema hands the learner a small document for each name in each parent. The crawl gets the same
 * from a program. It walks down from the root, asks the program which words it knows in each
 * context (candidates.c), and has each of them repaired until a document with it is accepted
 * (guided_repair.c). So the number of queries grows with the size of the format, where trying every
 * word everywhere would grow with its square. */
#ifndef HR_INFER_VOCABULARY_CRAWL_H
#define HR_INFER_VOCABULARY_CRAWL_H

#include "infer/job/job.h"

/* Adds to the job's proposed and declined documents, and finds its foreign names and couplings.
 * What it has found stays there if it raises. Does nothing unless a teacher shows its vocabulary.
 */
void hr_crawl_vocabulary(hr_job *job);

#endif
