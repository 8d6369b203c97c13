"""The review list, the queue of requests, and who has answered."""
