pragma solidity ^0.8.28;

/// At 0x2222…2222. HyperCore credits the sender with what this contract logs.
contract HypeGate {
    event Received(address indexed user, uint256 amount);

    receive() external payable {
        emit Received(msg.sender, msg.value);
    }
}
