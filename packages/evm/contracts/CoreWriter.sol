pragma solidity ^0.8.28;

/// At 0x3333…3333. HyperCore runs what this contract logs as an action of the sender.
contract CoreWriter {
    event RawAction(address indexed user, bytes data);

    /// Brings a call to about mainnet's 25,700 gas, which pays for Core's work.
    uint256 private constant TOLL_ROUNDS = 581;

    function sendRawAction(bytes calldata data) external {
        assembly {
            for { let left := TOLL_ROUNDS } left { left := sub(left, 1) } {}
        }
        emit RawAction(msg.sender, data);
    }
}
