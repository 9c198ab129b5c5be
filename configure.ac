# SPDX-License-Identifier: MIT
AC_PREREQ([2.69])
AC_INIT([Hedgerow], [0.2.0], [], [hedgerow])
AC_CONFIG_SRCDIR([src/cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static dlopen])

PKG_CHECK_MODULES([XML], [libxml-2.0 >= 2.9.4])
PKG_CHECK_MODULES([PCRE2], [libpcre2-8 >= 10.30])
PKG_CHECK_MODULES([XXHASH], [libxxhash >= 0.8])
PKG_CHECK_MODULES([ZLIB], [zlib])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])
PKG_CHECK_MODULES([EXPAT], [expat], [have_expat=yes], [have_expat=no])
AM_CONDITIONAL([HAVE_EXPAT], [test "$have_expat" = yes])
AC_SEARCH_LIBS([iconv_open], [iconv])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([floor], [m])

AC_CACHE_CHECK([whether the linker takes GNU ld's options], [hr_cv_gnu_ld], [
  saved_LDFLAGS=$LDFLAGS
  LDFLAGS="$LDFLAGS -Wl,--wrap=hr_absent -Wl,--version-script=conftest.sym"
  echo 'V { global: *; };' >conftest.sym
  AC_LINK_IFELSE([AC_LANG_PROGRAM([], [])], [hr_cv_gnu_ld=yes], [hr_cv_gnu_ld=no])
  LDFLAGS=$saved_LDFLAGS])
AM_CONDITIONAL([GNU_LD], [test "$hr_cv_gnu_ld" = yes])
AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])

AC_CONFIG_FILES([Makefile libhedgerow.pc])
AC_OUTPUT
