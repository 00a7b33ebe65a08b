// What this page imports. Put your own schema here: nothing else in the example knows its columns.
import { col, schema } from 'rowmill/schema';

export const stock = schema({
  sku: col.string({ from: 'Article number', required: true, unique: true }),
  name: col.string({ from: 'Product', required: true }),
  quantity: col.integer({ default: 0, validate: (quantity) => quantity >= 0 || 'must not be negative' }),
  price: col.decimal(),
  delivered: col.date({ serialize: (day) => day.toISOString().slice(0, 10) }),
});
