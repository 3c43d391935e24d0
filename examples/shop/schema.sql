create table customers (
  id integer primary key,
  name text not null unique,
  city text
);

create table products (
  id integer primary key,
  name text not null unique,
  price decimal(8, 2) not null check (price >= 0)
);

create table orders (
  id integer primary key,
  customer_id integer not null references customers,
  placed date not null default current_date,
  status text not null default 'open' check (status in ('open', 'shipped')),
  total decimal(12, 2) not null default 0
);

create index orders_by_customer on orders (customer_id, id);

create table order_lines (
  id integer primary key,
  order_id integer not null references orders,
  product_id integer not null references products,
  quantity integer not null default 1 check (quantity > 0),
  price decimal(8, 2) not null
);

create index lines_by_order on order_lines (order_id);

-- Sample rows: 3 customers, 30 teas, and 90 orders of 1 to 4 lines. The last 12 orders are open.
insert into customers (name, city) values ('Alice', 'Oslo'), ('Bob', 'Leeds'), ('Chloé', 'Lyon');

with
  teas (n, tea) as (values (0, 'Assam'), (1, 'Ceylon'), (2, 'Darjeeling'), (3, 'Earl Grey'), (4, 'Genmaicha'),
    (5, 'Jasmine'), (6, 'Keemun'), (7, 'Oolong'), (8, 'Rooibos'), (9, 'Sencha')),
  sizes (grams) as (values (100), (250), (500))
insert into products (name, price)
select tea || ', ' || grams || ' g', (grams * (4 + n) - 10) / 100.0 from teas, sizes order by n, grams;

with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < 90)
insert into orders (customer_id, placed, status)
select 1 + (n - 1) % 3, date('now', (n - 90) || ' days'), iif(n > 78, 'open', 'shipped') from numbers;

with places (n) as (values (0), (1), (2), (3))
insert into order_lines (order_id, product_id, quantity, price)
select orders.id, products.id, 1 + (orders.id + n) % 3, price
from orders join places on n <= orders.id % 4 join products on products.id = 1 + (orders.id * 7 + n * 11) % 30
order by orders.id, n;

update orders set total = (select round(sum(quantity * price), 2) from order_lines where order_id = orders.id);
