# SPDX-License-Identifier: MIT
- id: hedgerow-check
  name: Check XML against a Hedgerow model
  description: Runs the installed hedgerow. Give the model as the last of `args`.
  entry: hedgerow check --quiet
  language: system
  types: [xml]
  exclude: '\.hrm$'
  require_serial: true
- id: hedgerow-compatible
  name: Check that a schema stays backward-compatible
  description: Runs the installed hedgerow. Give the main schema as the last of `args`.
  entry: hedgerow diff --compatible --git HEAD
  language: system
  files: '\.(xsd|rng|rnc|dtd|ent|mod|hrm)$'
  pass_filenames: false
