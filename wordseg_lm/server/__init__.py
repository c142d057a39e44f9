"""The proofreading page and the HTTP API of `wordseg-lm serve`.

A request passes `guard`, is routed by `app`, and is answered by a function of `api` or `proofreading`, which
`workers` runs in another process unless it is short. Nothing of a request outlives its reply.
"""
