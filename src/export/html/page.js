// SPDX-License-Identifier: MIT
// The search, which reads its index off the page. Without it the page still has all its content.
'use strict';
const MOST_RESULTS = 100;
const nav = document.querySelector('nav');
const [box, toggle, status] = ['input', 'button', '[role=status]'].map(s => nav.querySelector(s));
const [results, index] = ['page:results', 'page:index'].map(id => document.getElementById(id));
let entries, hits = [], chosen = 0;

// In the order in which kinds that match equally well are listed.
function readEntries() {
  const kinds = [[], [], [], [], []];
  const add = (rank, node, about) => {
    const text = node.textContent;
    kinds[rank].push({ node, text, lower: text.toLowerCase(), about, prose: rank === 4 });
  };
  for (const section of document.querySelectorAll('section')) {
    const name = section.querySelector('h3 a');
    add(0, name, section.querySelector('.about').textContent.split(' \u00b7 ')[0]);
    for (const node of section.querySelectorAll('var'))
      add(1, node, `Attribute of ${name.textContent}`);
    for (const node of section.querySelectorAll('samp')) {
      const holder = node.closest('li')?.querySelector(':scope > span > :is(var, a)');
      if (holder?.localName === 'a') continue; // the child's own section has it too
      add(2, node, `Keyword of ${name.textContent}${holder ? '/@' + holder.textContent : ''}`);
    }
    for (const node of section.querySelectorAll('.doc')) add(4, node, name.textContent);
  }
  for (const node of document.querySelectorAll('dfn')) add(3, node, 'Assertion');
  return kinds.flat();
}

// Whole names come first, then beginnings, then parts, and last the documentation.
function find(wanted) {
  const ranks = [[], [], [], []], words = wanted.split(/\s+/), seen = new Set();
  for (const entry of entries ??= readEntries()) {
    const { lower, prose } = entry;
    if (prose ? !words.every(word => lower.includes(word)) : !lower.includes(wanted)) continue;
    const local = lower.slice(lower.indexOf(':') + 1), key = `${entry.text} ${entry.about}`;
    const rank = prose ? 3 : [lower, local].includes(wanted) ? 0 : local.startsWith(wanted) ? 1 : 2;
    if (entry.node.localName === 'a' || !seen.has(key)) ranks[rank].push(entry);
    seen.add(key);
  }
  return ranks.flat();
}

function choose(number) {
  results.children[chosen]?.setAttribute('aria-selected', 'false');
  const option = results.children[chosen = number];
  option?.setAttribute('aria-selected', 'true');
  option?.scrollIntoView({ block: 'nearest' });
  box.setAttribute('aria-activedescendant', option?.id ?? '');
}

function showIndex(open) {
  toggle.setAttribute('aria-expanded', nav.classList.toggle('open', open));
}

function search() {
  const wanted = box.value.trim().replace(/^[@<]|\/?>$/g, '').toLowerCase();
  const all = wanted ? find(wanted) : [];
  hits = all.slice(0, MOST_RESULTS);
  results.replaceChildren(...hits.map((entry, number) => {
    const option = document.createElement('a'), about = document.createElement('small');
    const from = Math.max(0, entry.lower.indexOf(wanted.split(/\s+/)[0]) - 12);
    about.textContent = entry.prose ? (from ? '\u2026' : '') + entry.text.slice(from, from + 80) : entry.about;
    option.append(entry.prose ? entry.about : entry.text, about);
    option.id = `page:result:${number}`;
    option.href = '#' + entry.node.closest('[id]').id;
    option.tabIndex = -1;
    option.setAttribute('role', 'option');
    option.onclick = event => { event.preventDefault(); go(entry); };
    return option;
  }));
  results.hidden = !wanted;
  index.hidden = Boolean(wanted);
  box.setAttribute('aria-expanded', Boolean(wanted));
  status.textContent = !wanted ? '' : all.length > hits.length ? `The first ${hits.length} of ${all.length}`
    : `${all.length || 'No'} result${all.length === 1 ? '' : 's'}`;
  choose(0);
}

function go({ node }) {
  const place = node.closest('li') ?? node.closest('.doc, section');
  // On a phone the results cover the page.
  if (toggle.offsetParent) { box.value = ''; search(); showIndex(false); }
  for (let fold = node; (fold = fold.parentElement.closest('details'));) fold.open = true;
  document.querySelector('.found')?.classList.remove('found');
  location.hash = node.closest('[id]').id;
  place.tabIndex = -1;
  place.focus({ preventScroll: true });
  if (place.localName !== 'section') place.classList.add('found');
  place.scrollIntoView({ block: place.localName === 'section' ? 'start' : 'center' });
}

box.oninput = search;
box.onkeydown = event => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.isComposing) return;
  if (step && hits.length) choose((chosen + step + hits.length) % hits.length);
  else if (event.key === 'Enter' && hits.length) go(hits[chosen]);
  else if (event.key === 'Escape') { box.value = ''; search(); }
  else return;
  event.preventDefault();
};
document.onkeydown = event => {
  if (event.key !== '/' || event.target === box || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  box.focus();
  box.select();
};
toggle.onclick = () => { box.value = ''; search(); showIndex(!nav.classList.contains('open')); };
index.onclick = event => { if (event.target.closest('a')) showIndex(false); };
box.hidden = toggle.hidden = false;
nav.classList.add('live');
