# A design for a small lending library. Click through it before any handler is written:
#
#   westl serve library.yaml
#   westl describe library.yaml --as openapi
wstl:
  title: Lending library
  version: "1.0"
  description: Books, their reviews, the members who borrow them, and orders for more copies.
  # A double click, or a request that is sent again, writes nothing twice.
  once: true
  content:
    type: markdown
    text: |
      Find a book under **Books**, lend it to a member, or write a review. Buy more copies under **Orders**.

  actions:
    - { name: home, href: /, prompt: Home, target: menu }

    - name: listBooks
      href: /books
      kind: book
      prompt: Books
      target: menu
      paging: offset
      sort: [title, author, year]
      export: true
      inputs:
        - { name: q, prompt: Search }
        - { name: genre, type: select, suggest: &genres [Fiction, History, Poetry, Science] }
    - { name: readBook, href: "/books/{id}", kind: book, prompt: View book, target: item, rel: [item] }
    - { name: listReviews, href: "/books/{bookId}/reviews", kind: review, prompt: Reviews }
    - name: addBook
      href: /books
      action: append
      kind: book
      prompt: Add a book
      done: The book is added.
      inputs: &bookInputs
        - { name: title, required: true, maxLength: 120 }
        - { name: author, required: true, maxLength: 80 }
        - { name: year, type: integer, max: 2100 }
        - { name: genre, type: select, suggest: *genres }
    - name: editBook
      href: /books/{id}
      action: replace
      kind: book
      prompt: Edit
      target: item
      done: The book is saved.
      inputs: *bookInputs
    - name: lendBook
      href: /books/{id}/loan
      action: diff
      kind: book
      prompt: Lend
      description: Lends the book to a member, or takes it back.
      target: item
      bulk: true
      inputs:
        # A list that has a kind's name holds that kind's rows.
        - name: borrower
          type: select
          description: Choose None to take the book back.
          suggest: { related: member, value: id, text: name }
    - name: removeBook
      href: /books/{id}
      action: remove
      kind: book
      prompt: Remove
      target: item
      bulk: true
      done: The book is removed.

    - { name: readReview, href: "/books/{bookId}/reviews/{id}", kind: review, prompt: View review, target: item, rel: [item] }
    - name: addReview
      href: /books/{bookId}/reviews
      action: append
      kind: review
      prompt: Add a review
      inputs:
        - { name: stars, type: integer, min: 1, max: 5, required: true }
        - { name: text, prompt: Review, type: textarea, maxLength: 2000 }
    - { name: removeReview, href: "/books/{bookId}/reviews/{id}", action: remove, kind: review, prompt: Remove, target: item }

    - { name: listMembers, href: /members, kind: member, prompt: Members, target: menu }
    - { name: readMember, href: "/members/{id}", kind: member, prompt: View member, target: item, rel: [item] }
    - name: addMember
      href: /members
      action: append
      kind: member
      prompt: Add a member
      inputs:
        - { name: name, required: true, maxLength: 80 }
        - { name: email, type: email, required: true }

    - name: listOrders
      href: /orders
      kind: order
      prompt: Orders
      target: menu
      inputs:
        - { name: lines.bookId, prompt: Book, type: select, suggest: &books { related: book, value: id, text: title } }
    - name: readOrder
      href: /orders/{id}
      kind: order
      prompt: View order
      target: item
      rel: [item]
      params: &orderId [{ name: id, type: integer, min: 1 }]
    - name: addOrder
      href: /orders
      action: append
      kind: order
      prompt: Place an order
      done: The order is placed.
      inputs: &orderInputs
        - { name: supplier, required: true, maxLength: 80 }
        - name: lines
          multiple: true
          minItems: 1
          maxItems: 50
          inputs:
            # The key by which a line is known again in an edit.
            - { name: id, type: hidden }
            - { name: bookId, prompt: Book, type: select, required: true, suggest: *books }
            - { name: copies, type: integer, min: 1, value: 1 }
            - { name: price, type: decimal, currency: EUR, min: 0, required: true }
    - name: editOrder
      href: /orders/{id}
      action: replace
      kind: order
      prompt: Edit
      target: item
      done: The order is saved.
      params: *orderId
      inputs: *orderInputs
    - { name: printOrder, href: "/orders/{id}/print", kind: order, prompt: Print, target: item, returns: file, params: *orderId }
    - { name: removeOrder, href: "/orders/{id}", action: remove, kind: order, prompt: Remove, target: item, params: *orderId }

  kinds:
    book:
      title: title
      fields:
        - { name: id, type: integer, required: true, show: never }
        - { name: title, type: text, required: true }
        - { name: author, type: text, required: true }
        - { name: year, type: integer }
        - { name: genre, type: text }
        - { name: borrower, type: integer, link: readMember, text: borrowerName }
        - { name: borrowerName, type: text, show: never }
    review:
      fields:
        - { name: id, type: integer, required: true, show: never }
        - { name: bookId, type: integer, required: true, show: never }
        - { name: stars, type: integer, required: true }
        - { name: text, prompt: Review, type: textarea }
    member:
      title: name
      fields:
        - { name: id, type: integer, required: true, show: never }
        - { name: name, type: text, required: true }
        - { name: email, type: email, required: true }
    order:
      title: supplier
      fields:
        - { name: id, type: integer, required: true, show: never }
        - { name: supplier, type: text, required: true }
        - { name: lines, kind: orderLine, multiple: true, show: detail }
    orderLine:
      fields:
        - { name: id, type: integer, required: true, show: never }
        - { name: bookId, prompt: Book, type: integer, required: true, link: readBook, text: bookTitle }
        - { name: bookTitle, type: text, show: never }
        - { name: copies, type: integer }
        - { name: price, type: decimal, currency: EUR }

  # Sample rows. Each goes to the kind that knows most of its fields.
  data:
    - { id: 1, bookId: 1, stars: 5, text: "Long, and worth every page." }
    - id: 1
      supplier: Corner bookshop
      lines:
        - { bookId: 1, copies: 2, price: 12.50 }
        - { bookId: 3, copies: 1, price: 8.90 }

  related:
    book:
      - { id: 1, title: Middlemarch, author: George Eliot, year: 1871, genre: Fiction, borrower: 1 }
      - { id: 2, title: On the Origin of Species, author: Charles Darwin, year: 1859, genre: Science }
      - { id: 3, title: Leaves of Grass, author: Walt Whitman, year: 1855, genre: Poetry }
    member:
      - { id: 1, name: Reading group, email: reading-group@example.org }
      - { id: 2, name: School class, email: school-class@example.org }
