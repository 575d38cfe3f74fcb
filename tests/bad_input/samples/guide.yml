en:
  # On the button
  buy: &buy Buy a ticket
  again: *buy
  leaves: '%{train} leaves' # A train
  open: true
  help: >
    Ask at
    the window

  tickets:
    zero: No tickets
    one: "%{count} ticket"
    other: "%{count} tickets"
  classes: [First, 2]
  order: :name
