# SPDX-License-Identifier: MIT
- id: hedgerow-check
  name: Check XML against a Hedgerow model
  description: Runs the installed hedgerow. Give the model as the last of `args`.
  entry: hedgerow check --quiet
  language: system
  types: [xml]
  exclude: '\.hrm$'
  require_serial: true
