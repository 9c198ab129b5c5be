# SPDX-License-Identifier: MIT
# hedgerow.m4: Hedgerow in an Autoconf and Automake build. See autotools.md in its documentation.
# serial 2

# HEDGEROW_INIT
# -------------
# Looks for hedgerow, which need not be there, and gives every Makefile.am these rules:
#
#   TEST_EXTENSIONS = .hrm            one TAP test for each file of NAME_CORPUS
#   TESTS = NAME.hrm
#   NAME_CORPUS = PATH...             with _ for each - or . in NAME
#
#   $(srcdir)/NAME.hrm: VALIDATOR     learns again, and fails if valid documents become invalid
#           $(HEDGEROW_RELEARN) TEACHER... [SAMPLE...]
#
#   $(srcdir)/FILE.c: NAME.hrm        a validator that needs no Hedgerow
#           $(HEDGEROW_EXPORT_C) [--prefix NAME] $(srcdir)/NAME.hrm
#
#   check-local:                      fails if a schema rejects what its earlier version accepts
#           $(HEDGEROW_COMPATIBLE) [OPTION...] (OLD | --git REV) NEW
#
# The rules are variables, so they travel inside configure, and a tarball needs nothing else.
AC_DEFUN([HEDGEROW_INIT], [
AC_REQUIRE([AC_PROG_AWK])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AC_ARG_VAR([HEDGEROW], [the hedgerow program, or "no" to do without it])
AS_IF([test -z "$HEDGEROW"], [AC_PATH_PROG([HEDGEROW], [hedgerow], [no])])
AM_CONDITIONAL([HAVE_HEDGEROW], [test "$HEDGEROW" != no])

m4_pattern_allow([^AM_TAP_AWK$])
hedgerow_driver=`cd "$ac_aux_dir" && pwd`/tap-driver.sh
AC_SUBST([HRM_LOG_DRIVER], ["env AM_TAP_AWK='\$(AWK)' \$(SHELL) '$hedgerow_driver'"])

dnl GNU make knows only "subst", and BSD make only ":C"; each expands the other's to nothing.
IFS= read -r HEDGEROW_TEST_NAME <<\_HEDGEROW_END
[$(subst +,_,$(subst .,_,$(subst -,_,$(*F))))$(*F:C/[-.+]/_/g)]
_HEDGEROW_END
AC_SUBST([HEDGEROW_TEST_NAME])

dnl Status 1 only repeats what the "not ok" lines say.
_HEDGEROW_RULE([HRM_LOG_COMPILER], [
  if test "$(HEDGEROW)" = no; then printf "1..0 \043 SKIP hedgerow is not installed\n"; exit 0; fi;
  model=@S|@@S|@@&t@1; set -- $($(HEDGEROW_TEST_NAME)_CORPUS);
  test -n "@S|@@S|@@&t@1" || set -- $($(*F)_CORPUS);
  "$(HEDGEROW)" check --format tap $(HEDGEROW_CHECK_FLAGS) "$$model" "@S|@@S|@@&t@@" ||
  test $$? = 1], [hedgerow-check])

_HEDGEROW_RULE([HEDGEROW_RELEARN], [
  model=@S|@@S|@@&t@0; new=$(@F).new;
  if test "$(HEDGEROW)" = no; then
    echo "warning: $$model may be out of date, and hedgerow is not installed" >&2;
    test -f "$$model"; exit;
  fi;
  "$(HEDGEROW)" learn -o "$$new" "@S|@@S|@@&t@@" || { rm -f "$$new"; exit 1; };
  if test -f "$$model"; then
    if "$(HEDGEROW)" diff "$$model" "$$new" >/dev/null; then
      rm -f "$$new"; test ! -w "$$model" || touch "$$model"; exit;
    fi;
    "$(HEDGEROW)" diff --compatible "$$model" "$$new" || test "$(HEDGEROW_ACCEPT)" = yes || {
      echo "$$model: the validator is not shown to accept all that it did." >&2;
      echo "If that is meant, run: make HEDGEROW_ACCEPT=yes" >&2;
      rm -f "$$new"; exit 1;
    };
  fi;
  mv -f "$$new" "$$model"], [@S|@@&t@@])

dnl An unpacked tarball has no history, even if it lies inside a repository.
_HEDGEROW_RULE([HEDGEROW_COMPATIBLE], [
  if test "$(HEDGEROW)" = no; then echo "skipped: hedgerow is not installed"; exit 0; fi;
  case " @S|@@S|@@&t@* " in *" --git "* | *" --git="*)
    if test ! -e "$(top_srcdir)/.git" && test -z "`git -C "$(srcdir)" ls-files 2>/dev/null`"; then
      echo "skipped: the sources are not in git"; exit 0;
    fi;;
  esac;
  "$(HEDGEROW)" diff --compatible "@S|@@S|@@&t@@"], [hedgerow-diff])

_HEDGEROW_RULE([HEDGEROW_EXPORT_C], [
  if test "$(HEDGEROW)" = no; then
    echo "warning: @S|@@S|@@&t@0 may be out of date, and hedgerow is not installed" >&2;
    test -f "@S|@@S|@@&t@0"; exit;
  fi;
  "$(HEDGEROW)" export --format c -o "@S|@@S|@@&t@0" "@S|@@S|@@&t@@"], [@S|@@&t@@])
])

# HEDGEROW_C_VALIDATOR
# --------------------
# Sets HEDGEROW_VALIDATOR_CFLAGS and HEDGEROW_VALIDATOR_LIBS for an exported validator.
AC_DEFUN([HEDGEROW_C_VALIDATOR],
[AC_REQUIRE([HEDGEROW_INIT])
PKG_CHECK_MODULES([HEDGEROW_VALIDATOR], [libxml-2.0 libpcre2-8])
])

# _HEDGEROW_RULE(VARIABLE, SCRIPT, NAME)
# --------------------------------------
# A make variable that runs SCRIPT, which has no single quotes, with NAME as its $0.
# Quadrigraphs keep m4 from taking the shell's arguments for its own.
m4_define([_HEDGEROW_RULE],
[IFS= read -r $1 <<\_HEDGEROW_END
$(SHELL) -c 'm4_normalize([$2])' $3
_HEDGEROW_END
AC_SUBST([$1])])
