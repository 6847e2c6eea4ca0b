// Chevrotain calls Object.groupBy, which Node 20 and VS Code up to 1.100 lack.
Object.groupBy ??= (items, keyOf) => {
  const groups = Object.create(null);
  let index = 0;
  for (const item of items) (groups[keyOf(item, index++)] ??= []).push(item);
  return groups;
};
