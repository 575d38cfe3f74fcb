-brand = Rail
    .gender = neuter
# On the button
buy = Buy from { -brand }
    .title =
        Ask at
        the window
tickets = Buy { $n ->
        [one] one ticket
       *[other] { $n } tickets
    } now
