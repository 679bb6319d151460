report:
  counts: rounded
  title: Zoë's "Renal" </style><b>Registry</b>
