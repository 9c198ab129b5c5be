/* SPDX-License-Identifier: MIT */
/* locale_host XSD DOCUMENT: a host program that takes its locale from the environment, learns a
 * model, and checks the document. Beside each thing that it prints stands a half, in its locale. */
#include <hedgerow/hedgerow.h>
#include <locale.h>
#include <stdio.h>

static bool print_report(void *user, const hr_report *report)
{
    (void)user;
    printf("%.1f: %s\n", 0.5, report->count ? report->faults[0]->message : "valid");
    return true;
}

int main(int argc, char **argv)
{
    hr_context *context = argc == 3 && setlocale(LC_NUMERIC, "") ? hr_context_new() : NULL;
    if (!context)
        return 2;
    hr_teacher *teacher = NULL;
    hr_learning *learning = NULL;
    hr_model *model = NULL;
    hr_checker *checker = NULL;
    hr_corpus *corpus = NULL;
    bool failed =
        hr_teacher_new(context, &teacher) || hr_teacher_add(context, teacher, "xsd", argv[1]) ||
        hr_learning_new(context, &learning) || hr_learn(context, learning, teacher, &model) ||
        hr_checker_new(context, model, NULL, &checker) || hr_corpus_new(context, &corpus) ||
        hr_corpus_add(context, corpus, argv[2]) ||
        hr_check_corpus(context, checker, corpus, print_report, NULL);
    printf("%.1f: %s\n", 0.5, failed ? hr_error_message(context) : "done");
    hr_corpus_free(corpus);
    hr_checker_free(checker);
    hr_model_free(model);
    hr_learning_free(learning);
    hr_teacher_free(teacher);
    hr_context_free(context);
    return failed;
}
