import asyncio

from bot.engine.intake import Text
from bot.flows.model.people import Address
from store import senders


async def test_sends_and_deadlines_do_not_wait_behind_a_crowd_of_inputs(stage):
    phones = [f"+140755501{n:02}" for n in range(60, 100)]
    crowd = asyncio.gather(*(stage.bot.door.take(Text(n, n, Address("sms", n), "hello")) for n in phones))
    await asyncio.sleep(0)
    ahead = await stage.bot.engine.run(lambda work: senders.taken(work.tx, phones))
    await crowd
    assert len(ahead) <= 3
    assert await stage.bot.engine.run(lambda work: senders.taken(work.tx, phones)) == set(phones)
