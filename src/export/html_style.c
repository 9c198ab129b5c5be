/* SPDX-License-Identifier: MIT */
/* The page carries its own style and script, so that it works offline. */
#include "export/html.h"

const char *const hr_page_style[] = {
    ":root{color-scheme:light dark;--ink:#1d241c;--soft:#5b665a;--paper:#fff;--panel:#f4f6f2;",
    "--rail:#8b968a;--edge:#d9dfd6;--link:#1c6332;--node:#e3f0df;--word:#fdf3d8;--warn:#a3450c}",
    "@media(prefers-color-scheme:dark){:root{--ink:#e4e9e2;--soft:#a3aea1;--paper:#151915;",
    "--panel:#1e241d;--rail:#738071;--edge:#343d33;--link:#8fd6a0;--node:#24381f;--word:#3b3420;",
    "--warn:#f0a36b}}",
    "*{box-sizing:border-box}[hidden]{display:none!important}",
    "body{margin:0;font:15px/1.5 system-ui,sans-serif;color:var(--ink);background:var(--paper)}",
    "a{color:var(--link);text-decoration:none}a:hover{text-decoration:underline}",
    "code,pre,h2,nav a,.node{font-family:ui-monospace,'DejaVu Sans Mono',monospace}",
    "code,pre,nav a,.node{font-size:13px}",
    "nav{position:fixed;inset:0 auto 0 0;width:16rem;overflow:auto;padding:1rem;",
    "background:var(--panel);border-right:1px solid var(--edge)}",
    "nav a{display:block;overflow:hidden;text-overflow:ellipsis;white-space:nowrap}",
    "nav input{width:100%;padding:.3rem .5rem;font:inherit}",
    "main{margin-left:16rem;padding:1rem 2rem 50vh;max-width:70rem}",
    "@media(max-width:50rem){nav{position:static;width:auto;max-height:40vh}",
    "main{margin:0;padding:1rem}}",
    "@media print{nav{display:none}main{margin:0;padding:0}}",
    "section{border-top:1px solid var(--edge);margin-top:2rem}",
    "section:target h2{background:var(--word)}",
    "h1,h2,li,p,td{overflow-wrap:anywhere}h2{font-size:1.25rem;margin:1rem 0 .25rem}",
    "h2 small{font:14px system-ui,sans-serif;color:var(--soft);margin-left:.75rem}",
    "h3{font-size:12px;letter-spacing:.06em;text-transform:uppercase;color:var(--soft);",
    "margin:1.1rem 0 .3rem}",
    "p{margin:.3rem "
    "0}.soft,summary{color:var(--soft)}.warn{color:var(--warn)}summary{cursor:pointer}",
    "pre{background:var(--panel);padding:.6rem .8rem;margin:0 0 "
    ".3rem;border-radius:6px;overflow:auto}",
    "table{border-collapse:collapse}",
    "td{padding:.2rem 1.5rem .2rem 0;border-top:1px solid var(--edge);vertical-align:baseline}",
    "td:not(:last-child){white-space:nowrap}",
    ".diagram{overflow:auto;padding:.3rem 0}",
    ".node{display:inline-block;padding:.1rem .55rem;border:1px solid "
    "var(--rail);border-radius:5px;",
    "background:var(--node);white-space:nowrap}",
    ".node.word{background:var(--word);border-radius:1rem;white-space:normal;max-width:32rem}",
    ".node.group{background:none;border-style:dashed}",
    ".row{display:flex;flex-wrap:wrap;align-items:center;gap:.45rem 0}",
    ".step{display:flex;align-items:center}",
    ".step+.step:before{content:'\\2192';flex:none;padding:0 .35rem;color:var(--rail)}",
    ".box{border:1px solid var(--rail);border-radius:8px;padding:.2rem .6rem "
    ".5rem;width:fit-content}",
    ".box.free{border-style:dashed}",
    ".box>i{display:block;font-size:12px;color:var(--soft);margin-bottom:.2rem}",
    ".set{display:flex;flex-wrap:wrap;align-items:center;gap:.35rem}",
    ".ways>*+*{border-top:1px dotted var(--rail);margin-top:.4rem;padding-top:.4rem}",
    ".node b{font:italic 12px system-ui,sans-serif;color:var(--soft);margin-left:.4rem}",
    NULL};

const char *const hr_page_script[] = {
    "const filter = document.querySelector('nav input');",
    "const links = [...document.querySelectorAll('nav a')];",
    "filter.hidden = false;",
    "filter.oninput = () => {",
    "  const wanted = filter.value.trim().toLowerCase();",
    "  for (const link of links) link.hidden = !link.textContent.toLowerCase().includes(wanted);",
    "};",
    "filter.onkeydown = event => {",
    "  const exact = links.find(link => link.textContent === filter.value.trim());",
    "  if (event.key === 'Enter') (exact || links.find(link => !link.hidden))?.click();",
    "};",
    NULL};
